// An operator on generic operands is a value that is not known yet.

import { expect, test } from "vitest";
import { Project, tsconfig } from "../support/project.js";
import { COMPILERS, expectMarkedErrors } from "./hosts.js";

const UNARY = "Neg Abs Sqrt Log2 Len IsUnsigned IsNonZero IsPowerOfTwo".split(" ");
const BINARY = [
  "Add Sub Mul Div Rem DivFloor DivCeil Mod PartialDiv Min Max Pow Gcd BitAnd BitOr BitXor Shl Shr Range",
  "Cmp IsLess IsLessOrEqual IsEqual IsNotEqual IsGreater IsGreaterOrEqual",
].flatMap((names) => names.split(" "));

function conversionsOf(name: string, index: number, family: string[]) {
  const on = (operator: string, a: string, b: string) => `lib.${operator}<${family === UNARY ? a : `${a}, ${b}`}>`;
  const type = on(name, "A", "B");
  const [bound, literal] = name.startsWith("Is") ? ["boolean", "true"] : ["number", "0"];
  const wrongTargets = ["string", "never", "bigint", "A", literal, on(name, "B", "A"), on(name, "1", "B")];
  const convert = (from: string, to: string) => `<A extends number, B extends number>(x: ${from}): ${to} => x;`;
  return [
    convert(type, bound),
    convert(`{ value: ${type} }`, `{ value: ${type} }`),
    ...[...wrongTargets, on(family[(index + 1) % family.length], "A", "B")].map(
      (to) => `${convert(type, to)} // error`,
    ),
    ...[bound, literal, "A"].map((from) => `${convert(from, type)} // error`),
  ];
}

const PROGRAM = `import type * as lib from "secretally";
interface Matrix<R extends number, C extends number> { rows: R; cols: C }
interface Vector<N extends number> { size: N }
interface Wide<N extends bigint> { size: N }
declare function flatten<R extends number, C extends number>(m: Matrix<R, C>): Matrix<lib.Mul<R, C>, 1>;
declare function next<N extends number>(n: N): lib.Add<N, 1>;
type Area<R extends number, C extends number> = lib.Mul<R, C>;
export function same<R extends number, C extends number>(m: Matrix<R, C>): Matrix<lib.Mul<R, C>, 1> { return flatten(m); }
export function aliased<R extends number, C extends number>(m: Matrix<R, C>): Matrix<Area<R, C>, 1> { return flatten(m); }
export function other<R extends number, C extends number>(m: Matrix<R, C>): Matrix<lib.Add<R, C>, 1> { return flatten(m); } // error
declare function ofSum<A extends number>(x: lib.Add<A, 1>): A;
declare function ofAbs<A extends number>(x: lib.Abs<A>): A;
declare function ofFold<T extends number[]>(x: lib.FoldAdd<T>): T;
declare function ofLess<A extends number>(x: lib.IsLess<A, 1>): A;
export function infers<N extends number, T extends number[]>(a: lib.Add<N, 1>, b: lib.Abs<N>, c: lib.FoldAdd<T>, d: lib.IsLess<N, 1>): [N, N, T, N] { return [ofSum(a), ofAbs(b), ofFold(c), ofLess(d)]; }
export function infersAcross<N extends number>(a: lib.Neg<N>, b: lib.Cmp<N, 1>, c: lib.FoldMul<[N]>, d: lib.IsUnsigned<N>) { return [ofSum(a), ofAbs(b), ofFold(c), ofSum(c), ofFold(a), ofLess(d)]; } // error
export function nested<N extends number>(n: N): lib.Add<lib.Add<N, 1>, 1> { return next(next(n)); }
export function oneTooFew<N extends number>(n: N): lib.Add<lib.Add<N, 1>, 1> { return next(n); } // error
export function narrower<A extends number, B extends A>(x: lib.Add<B, 1>): lib.Add<A, 1> { return x; } // error
export function wider<A extends number, B extends A>(x: lib.Add<A, 1>): lib.Add<B, 1> { return x; } // error
export function usable<N extends number>(n: N) { return [next(n) + 1, next(next(n)).toFixed(), (n + 1) as lib.Add<N, 1>, next(n) === 3]; }
export function undecided<N extends number>(x: { n: lib.Add<N, 1> } extends { n: 5 } ? "y" : "n"): "n" { return x; } // error
export function big<A extends bigint, B extends number>(x: lib.Mul<A, B>, y: lib.Neg<A>): bigint[] { return [x, y]; }
export function bigAsNumber<A extends bigint>(x: lib.Mul<A, 2>): number { return x; } // error
export function either<A extends number | bigint>(x: lib.Mul<A, 2>): number { return x; } // error
type Four<N extends number | bigint> = lib.Add<lib.Mul<lib.Sub<lib.Abs<N>, 1>, 2>, 3>;
export function deep<N extends number>(x: Four<Four<Four<N>>>): Vector<typeof x> { x.toFixed(); return { size: x }; }
export function deepAsString<N extends number>(x: Four<Four<Four<N>>>): string { return x; } // error
export function deepAsLiteral<N extends number>(x: Four<Four<Four<N>>>): 7 { return x; } // error
export function deepBig<N extends bigint>(x: Four<Four<Four<N>>>): Wide<typeof x> { return { size: x }; }
type Fib<N extends number> = N extends 0 | 1 ? N : lib.Add<Fib<lib.Sub<N, 1>>, Fib<lib.Sub<N, 2>>>;
export type Recursive<N extends number> = Vector<lib.Sub<Fib<N>, 1>>;
export const fibonacci: Recursive<20> = { size: 6764 };
export function fold<T extends number[], A extends number>(x: lib.FoldAdd<T>, y: lib.FoldMul<[A, 2]>): number[] { return [x, y]; }
export function foldItself<A extends number>(x: lib.FoldMul<[A, 2]>): lib.FoldMul<[A, 2]> { return x; }
export function foldAsString<T extends number[]>(x: lib.FoldAdd<T>): string { return x; } // error
export function foldAsLiteral<T extends number[]>(x: lib.FoldAdd<T>): 0 { return x; } // error
export function foldAsOther<T extends number[]>(x: lib.FoldAdd<T>): lib.FoldMul<T> { return x; } // error
export function foldOfOthers<A extends number>(x: lib.FoldMul<[A, 2]>): lib.FoldMul<[A, 3]> { return x; } // error
export function foldOfBig<A extends bigint>(x: lib.FoldMul<[A, 2]>): bigint { return x; }
${[UNARY, BINARY].flatMap((family) => family.flatMap((name, index) => conversionsOf(name, index, family))).join("\n")}`;

test.each(COMPILERS)("%s %i relates it only to its bound and to itself", async (command, version) => {
  await expectMarkedErrors(command, version, PROGRAM);
});

test.each(COMPILERS)("%s %i emits declarations through which it still resolves", async (command, version) => {
  const project = new Project(
    {
      "lib/index.ts": `import { Secret, type Add, type FoldAdd, type FoldMul, type IsLess, type IsUnsigned, type Range, type Where } from "secretally";
import { concat, sized, slice, type Bytes } from "secretally/fixed";
declare function next<N extends number>(n: N): Add<N, 1>;
declare function sum<T extends number[]>(...terms: T): FoldAdd<T>;
declare function product<T extends number[]>(...factors: T): FoldMul<T>;
declare function indexBelow<N extends number>(n: N): Range<0, N>;
declare function bounded<N extends number, M extends number>(max: M): (n: N & Where<IsLess<N, M>> & Where<IsUnsigned<N> | IsLess<N, 99>>) => N;
export const twice = <N extends number>(n: N) => next(next(n));
export const total = <T extends number[]>(...terms: T) => sum(...terms);
export const volume = <A extends number, B extends number>(a: A, b: B) => product(a, b, 2);
export const index = <N extends number>(n: N) => indexBelow(n);
export const digit = <N extends number>() => bounded<N, 10>(10);
export const tagged = <N extends number>(body: Bytes<N>) => concat(slice(sized(new Uint8Array(8), 8), 0, 4), body);
export const spendOne = (key: Secret<string, 3>) => key.exposeSecret((k) => k.length)[0];
export const convert = <M extends number>(key: Secret<string, M, 1>) => key.toRuntime();`,
      "lib/tsconfig.json": tsconfig({ declaration: true, outDir: "../built", types: [] }),
      "main.ts": `import { convert, digit, index, spendOne, tagged, total, twice, volume } from "./built/index.js";
import { Secret } from "secretally";
import { sized } from "secretally/fixed";
export const results: [7, 6, 24, 0 | 1, 9] = [twice(5), total(1, 2, 3), volume(3, 4), index(2), digit<9>()(9)];
export const six: 6 = tagged(sized(new Uint8Array(2), 2)).length;
export const two: 2 = convert(spendOne(Secret.new("k", 3))).limit;
// @ts-expect-error
digit<10>()(10);`,
      "tsconfig.json": tsconfig({ noEmit: true, types: [] }, {}, { files: ["main.ts"] }),
    },
    version,
  );
  expect(await project[command]("-p", "lib")).toMatchObject({ status: 0, stdout: "" });
  expect(await project[command]()).toMatchObject({ status: 0, stdout: "" });
});
