import { close } from "../runtime/budget.js";
import type { RTSecret } from "../runtime/rt-secret.js";
import type { Secret } from "../runtime/secret.js";
import { Wrapper } from "../runtime/wrapper.js";
import { encode } from "./plaintext.js";
import { encrypt, faultOfKey, MAX_TOKEN_LENGTH, type SealingKey } from "./token.js";

/**
 * Encrypts a secret together with the number of exposures that it has left, and uses it up. That is no exposure. If it
 * fails, the secret is as it was.
 */
export async function seal<T, MEC extends number, EC extends number = 0>(
  secret: Secret<T, MEC, EC> | RTSecret<T, MEC>,
  key: SealingKey,
): Promise<string> {
  if (!((secret as unknown) instanceof Wrapper)) throw new TypeError("seal takes a Secret or an RTSecret.");
  const budget = secret.claim(1);
  const fault = faultOfKey(key);
  if (fault) throw new TypeError(fault);
  const left = budget.limit - budget.used;
  const { bytes, cty } = encode(budget.vault.value);
  // Taken before the first await, so that nothing else can spend or seal the same exposures meanwhile.
  budget.moved = true;
  let token: string;
  try {
    token = await encrypt(bytes, { cty, mec: left === Infinity ? "unlimited" : left }, key);
    if (token.length > MAX_TOKEN_LENGTH)
      throw new RangeError("Cannot seal this value: its token would be larger than 4 MiB.");
  } catch (error) {
    budget.moved = false;
    throw error;
  } finally {
    bytes.fill(0);
  }
  close(budget);
  return token;
}
