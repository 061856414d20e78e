/** Says which secret an ordinary error is about. Like `message`, the property is not enumerable. */
export function withSecretName<E extends Error>(error: E, secretName: string | undefined): E {
  return Object.defineProperty(error, "secretName", { value: secretName, writable: true, configurable: true });
}
