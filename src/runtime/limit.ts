/*! secretally */

export interface NoLimit {
  readonly unlimited: true;
}

/** The limit of an `RTSecret` that counts its exposures but never runs out. */
export type Unlimited = number & NoLimit;

export const unlimited = Infinity as Unlimited;

/** The message never quotes the limit: with swapped arguments it would be the secret. */
export function checkLimit(limit: number | undefined, allowUnlimited?: boolean): number {
  if (limit === undefined) {
    throw new TypeError(
      "The limit is missing. Pass it as a value, as in Secret.new(value, 3), or build with tspc and the secretally/transformer plugin.",
    );
  }
  // `|| 0` turns -0 into 0.
  if ((Number.isSafeInteger(limit) && limit >= 0) || (allowUnlimited && limit === unlimited)) return limit || 0;
  throw new RangeError("The limit must be a non-negative integer.");
}
