// How many saves a dev server has taken in. The count is on the global object, for every copy of the package.

const KEY = Symbol.for("secretally.saves");

export function countOfSaves(): number {
  return (Reflect.get(globalThis, KEY) as number | undefined) ?? 0;
}

export function noteSave(): void {
  Reflect.defineProperty(globalThis, KEY, { value: countOfSaves() + 1, configurable: true });
}
