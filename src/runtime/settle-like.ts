// A promise with members of its own, such as `child`, has to leave its scope as the very same object. But waiting for
// it has marked it as handled, and a rejection that the caller ignores would be lost. So `outcome`, which follows it,
// stays unhandled until the caller reaches for a method. Only a prototype sees that: `await` calls no `then`, and a
// subclass has methods that we do not know.

const prototypes = new WeakMap<object, object>();

/** Makes `promise` settle like `outcome` for those who wait for it from now on. It cannot for a frozen one. */
export function settleLike(promise: Promise<unknown>, outcome: Promise<unknown>): boolean {
  const prototype = prototypes.get(promise) ?? (Object.getPrototypeOf(promise) as Promise<unknown>);
  prototypes.set(promise, prototype);
  const handler = {
    get(_: object, key: PropertyKey): unknown {
      const member: unknown = Reflect.get(prototype, key, promise);
      if (typeof member === "function") outcome.then(undefined, () => undefined);
      if (key === "then") return outcome.then.bind(outcome);
      // With any other constructor, `await` goes through `then`.
      return member === Promise ? Object : member;
    },
  };
  return Reflect.setPrototypeOf(promise, new Proxy(Object.create(prototype) as object, handler));
}
