import { withSecretName } from "../runtime/named.js";
import type { Origin } from "../runtime/vault.js";

/** A maker for `newWith` that gives its name to the secret, and to its own errors. */
export function namedMaker<T>(secretName: string, load: () => T): () => T {
  const make = (): T => {
    try {
      return load();
    } catch (error) {
      throw withSecretName(error as Error, secretName);
    }
  };
  return Object.assign(make, { secretName } satisfies Origin);
}
