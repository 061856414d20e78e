// A plain conditional type would stop `<R>(use: () => R): R => secret.exposeSecret(use)` from compiling, and overloads
// would miss a thenable in a union. So these types are exact once `R` is known, and pass for `R` while it is generic.
// test/runtime/types.test.ts has the programs that need each part.

/**
 * What a scope that returns `R` gives its caller: `R` itself, except that a thenable that is no promise comes back as
 * a promise.
 */
export type ScopeResult<R> = (R extends unknown ? Settled<R> : never) | (R & WhileGeneric<R>);

/** Said twice: the compiler follows no constraint between two indexed types, nor between two conditional ones. */
type Settled<R> = [Promise<Awaited<R>>, R][If<IsThenable<R>, 0, 1>] & If<IsThenable<R>, unknown, R>;

/** `unknown` means no. It absorbs `true`, so the constraint for a generic `R` is no as well. */
type IsThenable<R> = [R] extends [Promise<unknown>]
  ? unknown
  : [R] extends [{ then(...handlers: never): unknown }]
    ? true
    : unknown;

/** It distributes, and so takes a generic answer by its constraint. */
type If<Answer, Yes, No> = Answer extends unknown ? (unknown extends Answer ? No : Yes) : never;

/** `never`, but anything may be assigned to it while `R` is generic. */
type WhileGeneric<R> = { 0: unknown }[0 & keyof (R extends unknown ? unknown : never)];
