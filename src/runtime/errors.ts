/** A secret was asked for more exposures than it has left. */
export class ExposureLimitError extends Error {
  override readonly name = "ExposureLimitError";
  declare readonly limit: number;
  declare readonly exposureCount: number;

  constructor(limit: number, exposureCount: number) {
    super(`Too few exposures are left: the secret has used ${exposureCount} of ${limit}.`);
    this.limit = limit;
    this.exposureCount = exposureCount;
  }
}

/** A `Secret` handle was used after it had been exposed, split, converted or sealed. */
export class SecretMovedError extends Error {
  override readonly name = "SecretMovedError";

  constructor() {
    super("The secret has moved. Use the handle that its last use returned.");
  }
}

/** A secret was used after it had been disposed, or an `RTSecret` after it had been sealed. */
export class SecretDisposedError extends Error {
  override readonly name = "SecretDisposedError";

  constructor() {
    super("The secret has been disposed or sealed.");
  }
}

export type UnsealReason = "malformed" | "limit-mismatch" | "decryption-failed" | "invalid-value";

/** A sealed token could not be opened. It never has a `cause`, which could quote the value. */
export class UnsealError extends Error {
  override readonly name = "UnsealError";
  declare readonly reason: UnsealReason;

  constructor(reason: UnsealReason, message: string) {
    super(message);
    this.reason = reason;
  }
}
