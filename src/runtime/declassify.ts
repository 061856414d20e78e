/*! secretally */

/** Lets a value made from a secret leave its scope. It returns its argument; `secretally audit` lists every call. */
export function declassify<T>(value: T): T {
  return value;
}
