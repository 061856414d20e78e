// The names that mean a credential, and the pattern that finds one with what separates it from its value.

/** Each counts alone, and as the end of a longer name. A space stands for `-`, `_`, `.` or nothing. */
const CREDENTIALS = [
  "authorization",
  "cookie",
  "cookies",
  "password",
  "passwd",
  "passphrase",
  "secret",
  "token",
  "credential",
  "credentials",
  "jwt",
  ...["api", "access", "secret", "private", "signing", "encryption", "account", "subscription"].map(
    (kind) => `${kind} key`,
  ),
];

/** A shorter name must start a word, or `pin` would be the end of `spin`. */
export const SHORTEST_SUFFIX = 5;

/** As `util.inspect` colours a key or a value. */
export const COLOUR = String.raw`(?:\x1b\[\d+m)?`;

export function checkNames(names: unknown): string[] {
  const list: unknown = names === undefined ? [] : names;
  if (!Array.isArray(list)) throw new TypeError("guardFields takes an array of names.");
  return Array.from(list, (name: unknown, index) => {
    if (typeof name === "string" && /^[\w$. -]+$/.test(name) && /[a-z]/i.test(name)) return wordsOf(name);
    throw new TypeError(`Name ${index + 1} of guardFields is not valid. Use ASCII letters, digits, "-", "_" and ".".`);
  });
}

function wordsOf(name: string): string {
  return (name.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g) ?? []).join(" ").toLowerCase();
}

/** Its groups are the name's end, the quote after it, and the separator. */
export function patternOf(more: Iterable<string>): RegExp {
  const names = [...CREDENTIALS, ...more].map((name) => name.replaceAll(" ", "[-_. ]?")).join("|");
  return new RegExp(String.raw`(${names})(?:\]|%5D)?(\\*["'])?${COLOUR}( ?:| =>|=|,)`, "gi");
}
