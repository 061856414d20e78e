import { expect, test } from "vitest";
import { Project, tsconfig } from "../support/project.js";

const SHAPES = [
  "T[K]",
  "L[number]",
  "[...L, 1]",
  "keyof T",
  "Partial<T>",
  "Pick<T, K>",
  "Record<S, number>",
  "Uppercase<S>",
  "Awaited<T>",
  "NonNullable<T>",
  "Exclude<T, null>",
  "(T extends string ? 1 : 2)",
  "T[K] | undefined",
];

const SOURCE = `import { execFile, type ChildProcess } from "node:child_process";
import { promisify } from "node:util";
import { RTSecret, Secret, unlimited, type Unlimited } from "secretally";
import { secretsFromEnv } from "secretally/node";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<Actual>(value: Actual): { is<Expected>(...proof: Same<Actual, Expected> extends true ? [] : [never]): void };

export const env = secretsFromEnv({ A: unlimited, B: 1, C: { limit: unlimited, optional: true }, D: { limit: 2 } });
typeOf(env).is<{ A: RTSecret<string, Unlimited>; B: RTSecret<string, 1>; C: RTSecret<string, Unlimited> | undefined; D: RTSecret<string, 2> }>();
declare const isDevelopment: boolean;
typeOf(secretsFromEnv({ E: { limit: 1, optional: isDevelopment }, F: { limit: 1, optional: false } })).is<{ E: RTSecret<string, 1> | undefined; F: RTSecret<string, 1> }>();
// @ts-expect-error A value is no limit.
secretsFromEnv({ A: "text" });

const secret: RTSecret<string> = env.B;
typeOf(secret.handOver()).is<string>();
typeOf(secret.derive((value) => [value], 2)).is<RTSecret<string[], 2>>();
typeOf(Secret.new("k", 1).handOver()).is<string>();
// @ts-expect-error No exposure is left.
Secret.new("k", 0).handOver();

declare const query: PromiseLike<number> & { where(): void };
declare const bare: { then(resolve: (value: number) => void): void };
declare const anything: any;
declare const opaque: unknown;
typeOf(secret.exposeSecret(() => query)).is<Promise<number>>();
typeOf(secret.exposeSecret(() => bare)).is<Promise<number>>();
typeOf(secret.exposeSecret(() => (isDevelopment ? query : null))).is<Promise<number> | null>();
typeOf(Secret.new("k", 1).exposeSecret(() => query)[1]).is<Promise<number>>();
const attempt = secret.tryExposeSecret(() => query);
if (attempt.ok) typeOf(attempt.value).is<Promise<number>>();
typeOf(secret.exposeSecret(() => promisify(execFile)("true")).child).is<ChildProcess>();
typeOf(secret.exposeSecret(() => isDevelopment)).is<boolean>();
typeOf(secret.exposeSecret(() => anything)).is<any>();
typeOf(secret.exposeSecret(() => opaque)).is<unknown>();
typeOf(secret.exposeSecret(() => {})).is<void>();

// Generic helpers and contextual types see the scope's own result.
export function lend<R>(use: (value: string) => R): R {
  return secret.exposeSecret(use);
}
export function lendObject<R extends object>(use: (value: string) => R): R {
  return Secret.new("k", 1).exposeSecret(use)[1];
}
export function lendInferred<R>(use: (value: string) => R) {
  return secret.exposeSecret(use);
}
export async function lendAsync<R>(use: (value: string) => Promise<R>): Promise<R> {
  return secret.exposeSecret(use);
}
export async function lendEither<R>(use: (value: string) => R | Promise<R>): Promise<R> {
  return isDevelopment ? secret.exposeSecret(use) : await secret.exposeSecret(use);
}
export async function lendThenable<R>(use: (value: string) => PromiseLike<R>): Promise<R> {
  return secret.exposeSecret(use);
}
export async function lendAwaited<R>(use: (value: string) => R): Promise<Awaited<R>> {
  return await secret.exposeSecret(use);
}
export function lendReturnType<F extends () => unknown>(use: (value: string) => ReturnType<F>): ReturnType<F> {
  return secret.exposeSecret(use);
}
export function lendAll<R>(uses: ((value: string) => R)[]): R[] {
  return uses.map((use) => secret.exposeSecret(use));
}
export function lendAndRead<R extends { id: number }>(use: (value: string) => R): number {
  return secret.exposeSecret(use).id;
}
export function lendTwice<R>(use: (value: string) => R): R {
  return secret.exposeSecret(() => secret.exposeSecret(use));
}
export function lendTried<R>(use: (value: string) => R): { ok: true; value: R } | { ok: false } {
  return secret.tryExposeSecret(use);
}
export function field<O, K extends keyof O>(config: RTSecret<O>, key: K): O[K] {
  return config.exposeSecret((value) => value[key]);
}
export async function fieldLater<O, K extends keyof O>(config: Secret<O, 1>, key: K): Promise<O[K]> {
  return await config.exposeSecret((value) => value[key])[1];
}
${SHAPES.map(
  (
    shape,
    index,
  ) => `export function lendShape${index}<T, K extends keyof T, L extends unknown[], S extends string>(use: () => ${shape}): ${shape} {
  const result = secret.exposeSecret(use);
  return isDevelopment ? result : Secret.new("k", 1).exposeSecret(use)[1];
}`,
).join("\n")}
export function lendOr<R>(use: (value: string) => R | undefined, fallback: R): R {
  return secret.exposeSecret(use) ?? fallback;
}
export function lendAndReplace<R>(use: (value: string) => R, other: R): R {
  let result = secret.exposeSecret(use);
  if (isDevelopment) result = other;
  return result;
}
export function lendAndCall<F extends (size: number) => string>(use: (value: string) => F): string {
  return secret.exposeSecret(use)(1);
}
export function lendWrongly<R, Other>(use: (value: string) => R): Other {
  // @ts-expect-error It passes for R alone.
  return secret.exposeSecret(use);
}

// So does the method as a value.
export const bound: <R>(use: (value: string) => R) => R = secret.exposeSecret.bind(secret);
export const lender: { exposeSecret<R>(use: (value: string) => R): R } = secret;
export const fake: Pick<RTSecret<string>, "exposeSecret"> = { exposeSecret: (scope) => scope("k") };
export const called: unknown = secret.exposeSecret.call(secret, (value) => value.length);

export const fail = (): never => secret.exposeSecret(() => { throw new Error(); });
export const promised: Promise<number> = secret.exposeSecret(() => new Promise((resolve) => resolve(1)));
export const done: Promise<void> = secret.exposeSecret(() => new Promise((resolve) => resolve()));
export const tagged: { kind: "a"; pair: [number, string] } = secret.exposeSecret(() => ({ kind: "a", pair: [1, ""] }));
export const callback: (size: number) => number = secret.exposeSecret(() => (size) => size);
`;

test.each([5, 6, 7] as const)("the types hold under plain tsc %s, with declaration emit", async (version) => {
  const project = new Project({ "main.ts": SOURCE, "tsconfig.json": tsconfig({ declaration: true }) }, version);
  expect(await project.tsc()).toMatchObject({ status: 0, stdout: "" });
});
