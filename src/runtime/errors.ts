/** An error about one secret. */
export class SecretError extends Error {
  /** The variable or the path that the secret was loaded from, if a loader made it. */
  declare readonly secretName: string | undefined;

  constructor(message: string, secretName?: string) {
    super(secretName ? `${message} It is from ${secretName}.` : message);
    this.secretName = secretName;
  }
}

/** A secret was asked for more exposures than it has left. */
export class ExposureLimitError extends SecretError {
  override readonly name = "ExposureLimitError";
  declare readonly limit: number;
  declare readonly exposureCount: number;

  constructor(limit: number, exposureCount: number, secretName?: string) {
    super(`Too few exposures are left: the secret has used ${exposureCount} of ${limit}.`, secretName);
    this.limit = limit;
    this.exposureCount = exposureCount;
  }
}

/** A `Secret` handle was used after it had been exposed, split, converted or sealed. */
export class SecretMovedError extends SecretError {
  override readonly name = "SecretMovedError";

  constructor(secretName?: string) {
    super("The secret has moved. Use the handle that its last use returned.", secretName);
  }
}

/** A secret was used after it had been disposed, or an `RTSecret` after it had been sealed. */
export class SecretDisposedError extends SecretError {
  override readonly name = "SecretDisposedError";

  constructor(secretName?: string) {
    super("The secret has been disposed or sealed.", secretName);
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
