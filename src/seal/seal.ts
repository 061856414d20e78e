import { close, type Budget } from "../runtime/budget.js";
import { withSecretName } from "../runtime/named.js";
import { RTSecret } from "../runtime/rt-secret.js";
import type { Secret } from "../runtime/secret.js";
import { Wrapper } from "../runtime/wrapper.js";
import { encrypt } from "./cipher.js";
import { faultOfKey, type SealingKey } from "./key.js";
import { encode, faultOfValue } from "./plaintext.js";
import { MAX_TOKEN_LENGTH, writeHeader } from "./token.js";

function refusal(kind: ErrorConstructor, fault: string, { vault: { secretName } }: Budget): Error {
  return withSecretName(new kind(secretName ? `${fault} It is from ${secretName}.` : fault), secretName);
}

/**
 * Encrypts a secret together with the number of exposures that it has left, and uses it up. That is no exposure. If it
 * fails, the secret is as it was. The value and the key are read at once, so the key may be wiped right after the call.
 */
export async function seal<T, MEC extends number, EC extends number = 0>(
  secret: Secret<T, MEC, EC> | RTSecret<T, MEC>,
  key: SealingKey,
): Promise<string> {
  // An RTSecret may come from another copy of the package.
  if (!((secret as unknown) instanceof Wrapper || RTSecret[Symbol.hasInstance](secret)))
    throw new TypeError("seal takes a Secret or an RTSecret.");
  const budget = secret.claim(1);
  const keyFault = faultOfKey(key, "encrypt");
  if (keyFault) throw new TypeError(keyFault);
  const valueFault = faultOfValue(budget.vault.value);
  if (valueFault) throw refusal(TypeError, valueFault, budget);
  const left = budget.limit - budget.used;
  const { bytes, cty } = encode(budget.vault.value);
  // Taken before the first await, so that nothing else can spend or seal the same exposures meanwhile.
  budget.moved = true;
  let token: string;
  try {
    token = await encrypt(bytes, writeHeader({ cty, mec: left === Infinity ? "unlimited" : left }), key);
    if (token.length > MAX_TOKEN_LENGTH)
      throw refusal(RangeError, "Cannot seal this value: its token would be larger than 4 MiB.", budget);
  } catch (error) {
    budget.moved = false;
    throw error;
  } finally {
    bytes.fill(0);
  }
  // The token is all that is left of the value, so a [zeroize] method that throws must not cost it.
  close(budget, true);
  return token;
}
