/** An array whose `length` is `N`. The methods that would change its length cannot be called. */
export interface FixedArray<N extends number, T> extends Array<T> {
  readonly length: N;
  push(this: never, ...items: T[]): number;
  pop(this: never): T | undefined;
  shift(this: never): T | undefined;
  unshift(this: never, ...items: T[]): number;
  splice(this: never, start: number, deleteCount?: number, ...items: T[]): T[];
  reverse<Self>(this: Self): Self;
  /** With a second overload the first is compared loosely, and so a tuple is still a `FixedArray`. */
  reverse(): FixedArray<number, T>;
}

/** Makes a `FixedArray` of its arguments. */
export function fixedArray<Items extends unknown[]>(...items: Items): FixedArray<Items["length"], Items[number]> {
  return items;
}
