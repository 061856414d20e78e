// Native code takes an object of its class for one that it has made, and may crash the process on any other.

export function isNativeCode(code: unknown): boolean {
  return (
    typeof code === "function" &&
    /\{\s*\[native code\]\s*\}\s*$/.test(Function.prototype.toString.call(code).slice(-40))
  );
}

/** A `standard` class is one of the language or the web, and a `handle` is one of the host's insides or an addon's. */
type Origin = "script" | "standard" | "handle";

const origins = new WeakMap<object, Origin>();

function ownOrigin(prototype: object): Origin {
  const maker: unknown = Reflect.getOwnPropertyDescriptor(prototype, "constructor")?.value;
  if (!isNativeCode(maker) || Object.getPrototypeOf(prototype) === null) return "script";
  const { name } = maker as () => void;
  if (name === "Object" || name.endsWith("Error")) return "script";
  return Object.hasOwn(globalThis, name) ? "standard" : "handle";
}

function originOf(prototype: object | null): Origin {
  if (!prototype) return "script";
  let origin = origins.get(prototype);
  if (!origin) {
    origin = ownOrigin(prototype);
    if (origin === "script") origin = originOf(Reflect.getPrototypeOf(prototype));
    origins.set(prototype, origin);
  }
  return origin;
}

export function hasNativeState(source: object): boolean {
  return originOf(Reflect.getPrototypeOf(source)) !== "script";
}

export function isHandle(source: object): boolean {
  return originOf(Reflect.getPrototypeOf(source)) === "handle";
}
