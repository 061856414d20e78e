import { isObject } from "./objects/read.js";

/** Checks a function's options against the type of each. An option with a slip in its name would protect nothing. */
export function optionsOf(
  caller: string,
  options: unknown,
  types: Record<string, "boolean" | "string" | "object">,
): Record<string, unknown> {
  if (options === undefined) return {};
  const names = Object.keys(types);
  if (!isObject(options) || Object.keys(options).some((name) => !names.includes(name))) {
    throw new TypeError(`The options of ${caller} are an object with ${names.join(" and ")}, and nothing else.`);
  }
  for (const [name, value] of Object.entries(options)) {
    const type = types[name];
    if (value === undefined || typeof value === type) continue;
    throw new TypeError(
      `The option ${name} of ${caller} must be ${type === "object" ? "an array" : `a ${type ?? ""}`}.`,
    );
  }
  return options as Record<string, unknown>;
}
