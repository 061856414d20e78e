// Reading a deprecated getter would warn the user of a use that is not theirs, or throw under --throw-deprecation.

/** In the source of what `util.deprecate` and the package depd make, and of most that are written by hand. */
const WARNS = /deprecat|emitWarning|\bwarn(?:ing|Once)?\(/i;

const verdicts = new WeakMap<object, boolean>();

export function isDeprecated(getter: object): boolean {
  const verdict = verdicts.get(getter) ?? WARNS.test(Function.prototype.toString.call(getter));
  verdicts.set(getter, verdict);
  return verdict;
}

/** Runs code with Node's deprecation warnings off, for one that only a helper of that code gives. */
export function withoutDeprecations<R>(run: () => R): R {
  const { process } = globalThis as { process?: { noDeprecation?: boolean } };
  const hadFlag = process !== undefined && Object.hasOwn(process, "noDeprecation");
  const flag = process?.noDeprecation;
  if (!process || flag || !Reflect.set(process, "noDeprecation", true)) return run();
  try {
    return run();
  } finally {
    if (hadFlag) process.noDeprecation = flag;
    else delete process.noDeprecation;
  }
}
