import { expect, test } from "vitest";
import { Project, tsconfig } from "../support/project.js";
import { COMPILERS, expectMarkedErrors, SAME } from "./hosts.js";

const PROGRAM = `import { Secret, type Add, type IsGreater, type IsGreaterOrEqual, type IsLess, type IsLessOrEqual } from "secretally";
import type { IsNonZero, IsPowerOfTwo, IsUnsigned, Sub, Where } from "secretally";
import { sized, type Bytes } from "secretally/fixed";
${SAME}
declare function mac(key: string): number;

export const holds: Same<Where<true>, unknown> = true;
export const fails: Where<false> = {}; // error
export const mayFail: Where<boolean> = {}; // error
export const ofNever: Where<never> = {}; // error
export const ofAny: Where<any> = {}; // error

function nonce<N extends number>(size: N & Where<IsLessOrEqual<N, 16>>): Bytes<N> { return sized(new Uint8Array(size), size); }
declare const wide: number, fine: 8 | 16, oneBad: 8 | 17;
export const twelve: Bytes<12> = nonce(12);
nonce(16);
nonce(fine);
nonce(17); // error
nonce(wide); // error
nonce(oneBad); // error
export function forwards<K extends number>(size: K & Where<IsLessOrEqual<K, 16>>): Bytes<K> { return nonce(size); }
export function forgets<K extends number>(size: K) { return nonce(size); } // error
export function weaker<K extends number>(size: K & Where<IsLessOrEqual<K, 17>>) { return nonce(size); } // error
export function reversed<K extends number>(size: K & Where<IsLessOrEqual<16, K>>) { return nonce(size); } // error

type Block<N extends number> = N & Where<IsPowerOfTwo<N>> & Where<IsGreater<N, 8>>;
declare function block<N extends number>(size: Block<N>): N;
export const sixteen: 16 = block(16);
block(24); // error
block(8); // error
declare function byte<N extends number>(n: N & Where<IsUnsigned<N> | IsLess<N, 256>>): void;
byte(255);
byte(256); // error
byte(-1); // error
export function both<K extends number>(n: K & Where<IsUnsigned<K> | IsLess<K, 256>>) { byte<K>(n); }
export function otherPair<K extends number>(n: K & Where<IsUnsigned<K> | IsLess<K, 999>>) { byte<K>(n); } // error
type IsSmall<N extends number> = N extends 1 | 2 ? true : false;
declare function small<N extends number>(n: N & Where<IsSmall<N>>): void;
small(2);
small(3); // error
export function ownCheck<K extends number>(n: K & Where<IsSmall<K>>) { small<K>(n); }
export function otherCheck<K extends number>(n: K & Where<IsSmall<K>>) { byte<K>(n); } // error
export function half<K extends number>(n: K & Where<IsUnsigned<K>>) { byte<K>(n); } // error
declare function limb<N extends bigint>(n: N & Where<IsLess<N, 18446744073709551616n>>): void;
limb(18446744073709551615n);
limb(18446744073709551616n); // error

function sign<M extends number, E extends number>(key: Secret<string, M, E> & Where<IsLess<E, M>>) {
  return key.exposeSecret(mac);
}
export function spends() {
  const [once] = sign(Secret.new("k", 2));
  const [spent]: [Secret<string, 2, 2>, number] = sign(once);
  sign(spent); // error
}
export function delegates<M extends number, E extends number>(key: Secret<string, M, E> & Where<IsLess<E, M>>) { return sign(key); }
export function unproven<M extends number, E extends number>(key: Secret<string, M, E>) { sign(key); } // error

type Key<M extends number, E extends number = 0> = Secret<string, M, E>;
type Unspent<M extends number, E extends number> = Key<M, E> & Where<IsLess<E, M>>;
export const allowed = [
  <M extends number, E extends number>(key: Unspent<M, E>) => key.exposeSecret(mac),
  <M extends number, E extends number>(keys: { api: Unspent<M, E> }) => keys.api.exposeSecret(mac),
  <M extends number, E extends number>(key: Key<M, E> & Where<IsGreater<M, E>>) => key.exposeSecret(mac),
  <M extends number, E extends number>(key: Key<M, E> & Where<IsLessOrEqual<Add<E, 1>, M>>) => key.exposeSecret(mac),
  <M extends number>(key: Key<M> & Where<IsLess<0, M>>) => key.exposeSecret(mac),
  <M extends number>(key: Key<M> & Where<IsGreaterOrEqual<M, 1>>) => key.exposeSecret(mac),
  <M extends number>(key: Key<M> & Where<IsNonZero<M>>) => key.exposeSecret(mac),
  <E extends number>(key: Key<3, E> & Where<IsLess<E, 3>>) => key.exposeSecret(mac),
  <M extends number>(key: Key<M> & Where<IsLessOrEqual<2, M>>) => key.split(2),
  <M extends number, E extends number>(key: Key<M, E> & Where<IsLessOrEqual<2, Sub<M, E>>>) => key.split(2),
  <M extends number, E extends number>(key: Unspent<M, E>) => key.handOver(),
];
export const refused = [
  <M extends number, E extends number>(key: Key<M, E>) => key.exposeSecret(mac), // error
  <M extends number>(key: Key<M>) => key.exposeSecret(mac), // error
  <E extends number>(key: Key<3, E>) => key.exposeSecret(mac), // error
  <M extends number, E extends number>(key: Key<M, E>) => key.split(1), // error
  <N extends number>(key: Key<3>, n: N) => key.split(n), // error
  <M extends number, E extends number>(key: Key<M, E>) => key.handOver(), // error
  <M extends number, E extends number>(key: Key<M, E> & Where<IsLess<M, E>>) => key.exposeSecret(mac), // error
  <M extends number, E extends number>(key: Key<M, E> & Where<IsLessOrEqual<E, M>>) => key.exposeSecret(mac), // error
  <M extends number, E extends number>(key: Key<M, E> & Where<IsLess<0, M>>) => key.exposeSecret(mac), // error
  <M extends number, E extends number>(key: Key<M, E> & Where<IsNonZero<M>>) => key.exposeSecret(mac), // error
  <M extends number, N extends number>(key: Key<M> & Where<IsLess<0, N>>) => key.exposeSecret(mac), // error
  <M extends number>(key: Key<M, 0 | 5> & Where<IsLess<0, M>>) => key.exposeSecret(mac), // error
  <M extends number, E extends number>(key: Unspent<M, E>) => key.exposeSecret(mac)[0].exposeSecret(mac), // error
  <M extends number, E extends number>(key: Unspent<M, E>) => key.split(2), // error
];
`;

test.each(COMPILERS)("%s %i has the caller prove a bound, and shows the numbers", async (command, version) => {
  const output = await expectMarkedErrors(command, version, PROGRAM);
  expect(output).toContain(`Unmet<["IsLessOrEqual", 17, 16]>`);
  expect(output).toContain(`Unmet<["IsLess", 2, 2]>`);
  expect(output).toContain(`Unmet<["IsPowerOfTwo", 24]>`);
});

test.each([6, 7] as const)("on %i the plugin adds up counts, and names the bound that is missing", async (version) => {
  const project = new Project(
    {
      "tsconfig.json": tsconfig({ types: [] }),
      "main.ts": `import type { Add, IsGreaterOrEqual, IsLess, Mul, Secret, Where } from "secretally";
const use = (key: string) => key.length;
type Key<M extends number, E extends number = 0> = Secret<string, M, E>;
<M extends number, E extends number>(key: Key<M, E> & Where<IsLess<Add<E, 1>, M>>) => key.exposeSecret(use)[0].exposeSecret(use);
<M extends number>(key: Key<M> & Where<IsGreaterOrEqual<M, 3>>) => key.split(2)[1].exposeSecret(use);
<M extends number>(key: Key<Mul<M, 2>>, proof: Where<IsLess<0, Mul<M, 2>>>) => key.exposeSecret(use);
<M extends number>(key: Key<M> & Where<IsGreaterOrEqual<M, 3>>) => key.split(3)[1].exposeSecret(use);
<M extends number, E extends number>(key: Key<M, E> & Where<IsLess<E, M>>) => key.exposeSecret(use)[0].exposeSecret(use);
<M extends number>(key: Key<M>, proof?: Where<IsLess<0, M>>) => key.exposeSecret(use);
<M extends number>(key: Key<M>, proof: Where<IsLess<0, M>> | string) => key.exposeSecret(use);
<M extends number>(key: Key<M>) => (key as Key<M> & Where<IsLess<0, M>>).exposeSecret(use);
<M extends number, E extends number>(key: Key<M, E>) => key.split(2);`,
    },
    version,
  );
  const rows = (await project.check()).filter(({ name }) => name === "exposure-limit");
  expect(rows.map(({ line, message }) => [line, /`& (.*)`/.exec(message)?.[1]])).toEqual([
    [7, "Where<IsLess<0, Sub<Sub<M, 0>, 3>>>"],
    [8, "Where<IsLess<Add<E, 1>, M>>"],
    [9, "Where<IsLess<0, M>>"],
    [10, "Where<IsLess<0, M>>"],
    [11, "Where<IsLess<0, M>>"],
    [12, "Where<IsLessOrEqual<Add<E, 2>, M>>"],
  ]);
});
