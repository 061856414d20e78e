// A plain conditional type would stop `<R>(use: () => R): R => secret.exposeSecret(use)` from compiling. Each odd part
// below keeps such code working, and test/runtime/types.test.ts fails without it.

/**
 * What a scope that returns `R` gives its caller: `R` itself, except that a thenable that is no promise comes back as
 * a promise.
 */
export type ScopeResult<R> =
  // The last branch is never taken. It lets `R` be inferred from the type that the caller expects.
  (R extends unknown ? [R, Promise<Awaited<R>>][IndexOf<IsThenable<R>>] : R) | Awaitable<R>;

/** `any` means yes. A constraint leaves an `any` branch out, so that for a type parameter the answer is no. */
type IsThenable<R> = [R] extends [Promise<unknown>]
  ? false
  : [R] extends [{ then(...handlers: never): unknown }]
    ? // eslint-disable-next-line @typescript-eslint/no-explicit-any
      any
    : false;

type IndexOf<Answer> = Answer extends unknown ? (0 extends 1 & Answer ? 1 : 0) : never;

/** Always `never`. While `R` is generic, it makes `await` give an `Awaited` type, as it does for `R` itself. */
type Awaitable<R> = [never][R extends unknown ? 0 : 0];
