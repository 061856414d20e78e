import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import * as typed from "../../src/fixed/index.js";
import { Project } from "../support/project.js";
import { COMPILERS, expectMarkedErrors, SAME } from "./hosts.js";

const PROGRAM = `import { fixedArray, RTSecret, type Add, type FixedArray } from "secretally";
import { concat, filled, get, map, sized, slice, zip, type Bytes } from "secretally/fixed";
${SAME}
declare function exactly<Expected>(): <Actual>(value: Actual, ...wrong: Same<Actual, Expected> extends true ? [] : [never]) => void;
declare const three: FixedArray<3, number>, pair: [string, string], frozen: readonly [boolean, boolean, boolean];
declare const list: number[], raw: Uint8Array, key: Bytes<32>, either: Bytes<16 | 32>, i: number, branded: number & { unit: "index" };

exactly<FixedArray<3, number>>()(sized(list, 3));
exactly<FixedArray<2, string>>()(sized(pair, 2));
exactly<Bytes<32>>()(sized(raw, 32));
exactly<Bytes<32>>()(sized(either, 32));
exactly<Bytes<number>>()(sized(raw, i));
exactly<FixedArray<1000000, string>>()(filled(1000000, (index) => index.toFixed()));
exactly<FixedArray<3, string>>()(map(three, (n) => n.toFixed()));
exactly<FixedArray<2, number>>()(map(["a", "b"], (text, index) => text.length + index));
exactly<FixedArray<3, [number, boolean]>>()(zip(three, frozen));
exactly<FixedArray<5, number | string>>()(concat(three, pair));
exactly<FixedArray<3, number>>()(concat(three, []));
exactly<FixedArray<number, number>>()(concat(three, list));
exactly<Bytes<64>>()(concat(key, key));
exactly<Bytes<number>>()(concat(key, raw));
exactly<FixedArray<2, number>>()(slice(three, 1, 3));
exactly<FixedArray<0, boolean>>()(slice(frozen, 3, 3));
exactly<Bytes<16>>()(slice(key, 16, 32));
exactly<Bytes<4>>()(slice(raw, 0, 4));
exactly<Bytes<number>>()(slice(key, i, 32));
exactly<string>()(get(pair, 1));
exactly<number>()(get(key, 31));
exactly<number>()(get(three, i));
exactly<number>()(get(three, branded));
exactly<number>()(get(list, 99));
export const secret: RTSecret<Bytes<32>, 5> = RTSecret.new(sized(raw, 32), 5);
export const plain: Uint8Array = key;

export function append<N extends number, T>(items: FixedArray<N, T>, item: T): FixedArray<Add<N, 1>, T> { return concat(items, [item]); }
export function dot<N extends number>(a: FixedArray<N, number>, b: FixedArray<N, number>): FixedArray<N, number> { return map(zip(a, b), ([x, y]) => x * y); }
export function zeros<N extends number>(n: N): FixedArray<N, number> { return filled(n, () => 0); }
export function checked<N extends number>(bytes: Uint8Array, n: N): Bytes<N> { return sized(bytes, n); }
export function resized<N extends number>(bytes: Bytes<N>): Bytes<4> { return sized(bytes, 4); }
export function first<N extends number, I extends number, T>(items: FixedArray<N, T>, index: I): T[] { return [get(items, 0), get(items, index), ...slice(items, 0, 2)]; }
export function beforeFirst<N extends number>(items: FixedArray<N, number>) { return get(items, -1); } // error
export function unequal<N extends number, M extends number>(a: FixedArray<N, 0>, b: FixedArray<M, 0>) { return zip(a, b); } // error

sized(key, 16); // error
sized([1, 2, 3], 2); // error
sized(raw, -1); // error
sized("abc", 3); // error
filled(-1, () => 0); // error
filled(1.5, () => 0); // error
zip(three, pair); // error
zip([1], [1, 2]); // error
concat(key, three); // error
slice(three, 0, 4); // error
slice(three, 2, 1); // error
slice(three, -1, 2); // error
slice(three, 4, i); // error
slice(list, 2, 1); // error
slice(key, 16, 33); // error
slice(either, 0, 32); // error
get(three, 3); // error
get(three, -1); // error
get(three, 0.5); // error
get(three, i ? 0 : 3); // error
get(frozen, 3); // error
get([], 0); // error
get(key, 32); // error
get(list, -1); // error
export const short: Bytes<32> = slice(key, 0, 16); // error
export const unchecked: Bytes<32> = raw; // error
export const weak: RTSecret<Bytes<32>, 5> = RTSecret.new(sized(raw, 16), 5); // error

export const tuple: FixedArray<2, string> = pair;
export const reversed: FixedArray<3, number> = three.reverse();
export const mapped: string[] = three.map(String);
fixedArray(1, 2).reverse().push(3); // error
three.reverse().reverse().pop(); // error
three.sort().fill(0).copyWithin(0, 1).shift(); // error
`;

test.each(COMPILERS)("%s %i keeps lengths, and refuses each wrong one", async (command, version) => {
  const output = await expectMarkedErrors(command, version, PROGRAM);
  expect(output).toContain(`Unmet<["IsLess", 3, 3]>`);
});

// As JavaScript calls them.
const { concat, filled, get, map, sized, slice, zip } = typed as Record<string, (...args: unknown[]) => unknown>;

test("arrays", () => {
  const items = [1, 2, 3];
  expect(sized(items, 3)).toBe(items);
  expect(filled(3, (index: number) => index * 2)).toEqual([0, 2, 4]);
  expect(filled(0, () => 1)).toEqual([]);
  expect(map(items, (...args: unknown[]) => args.join())).toEqual(["1,0", "2,1", "3,2"]);
  expect(map(new Array(2), () => 7)).toEqual([7, 7]);
  expect(zip(items, ["a", "b", "c"])).toEqual(items.map((n) => [n, "abc"[n - 1]]));
  expect(concat(items, [[4, 5]])).toEqual([1, 2, 3, [4, 5]]);
  expect([slice(items, 1, 3), slice(items, 3, 3)]).toEqual([[2, 3], []]);
  expect([get(items, 2), get([undefined], 0)]).toEqual([3, undefined]);
});

test.each([
  ["a Uint8Array", () => Uint8Array.of(1, 2, 3)],
  ["a Buffer", () => Buffer.from([1, 2, 3])],
  ["a view", () => Uint8Array.of(0, 1, 2, 3, 4).subarray(1, 4)],
  ["another realm's bytes", () => runInNewContext("Uint8Array.of(1, 2, 3)") as Uint8Array],
])("slices and joins of %s are copies, which outlive a wipe", (_, make) => {
  const bytes = make();
  const results = [slice(bytes, 1, 3), concat(bytes, bytes), get(bytes, 2)];
  expect(sized(bytes, 3)).toBe(bytes);
  bytes.fill(0);
  expect(results).toEqual([Uint8Array.of(2, 3), Uint8Array.of(1, 2, 3, 1, 2, 3), 3]);
});

test.each([-1, 0.5, 4, NaN, Infinity, "1", 1n, undefined, null])("%s is no length or index of three items", (wrong) => {
  for (const items of [[1, 2, 3], Uint8Array.of(1, 2, 3)]) {
    expect(() => sized(items, wrong)).toThrow(RangeError);
    expect(() => get(items, wrong)).toThrow(RangeError);
    expect(() => slice(items, wrong, 3)).toThrow(RangeError);
    expect(() => slice(items, 0, wrong)).toThrow(RangeError);
  }
  if (wrong !== 4) expect(() => filled(wrong, () => 0)).toThrow(RangeError);
});

test.each([
  [() => sized([1], 2), new RangeError("Expected a length of 2, but it is 1.")],
  [() => zip([1], [1, 2]), new RangeError("zip needs equal lengths, but they are 1 and 2.")],
  [() => slice([1, 2], 2, 1), new RangeError("slice needs integers with 0 <= from <= to <= 2.")],
  [() => get([1, 2], 2), new RangeError("get needs an integer with 0 <= index < 2.")],
  [() => sized([], "hunter2"), new RangeError("The length given to sized must be a non-negative integer.")],
  [() => sized("hunter2", 7), new TypeError("sized takes an array or a Uint8Array.")],
  [() => get(new Uint16Array(1), 0), new TypeError("get takes an array or a Uint8Array.")],
  [() => concat([1], Uint8Array.of(1)), new TypeError("concat takes two arrays, or two Uint8Arrays.")],
  [() => map(null, String), new TypeError("map takes an array.")],
  [() => filled(0, 7), new TypeError("The last argument of filled must be a function.")],
])("an error names its cause, and quotes only lengths: %#", (action, error) => {
  expect(action).toThrow(error);
});

test("import and require both find the entry point", async () => {
  const project = new Project({
    "main.js": `import { createRequire } from "node:module"; import * as fixed from "secretally/fixed";
console.log(Object.keys(fixed).join(), fixed.get === createRequire(import.meta.url)("secretally/fixed").get);`,
  });
  expect((await project.node("main.js")).stdout).toBe("concat,filled,get,map,sized,slice,zip true\n");
});
