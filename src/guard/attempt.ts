/** Runs foreign code, such as a getter or a proxy's trap. Its error is dropped, as it could quote a value. */
export function attempt<T>(run: () => T): { value: T } | undefined {
  try {
    return { value: run() };
  } catch {
    return undefined;
  }
}
