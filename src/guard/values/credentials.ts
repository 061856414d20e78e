// The credentials within a text: a URL, a connection string, lines of settings, or JSON with any of those inside.

import { attempt } from "../attempt.js";
import { isObject } from "../objects/read.js";
import { SHORTEST } from "../scan/fingerprints.js";
import { isRandom, mentionsCredential, namesCredential, namesHarmless } from "./looks.js";

// `URL` would refuse a list of hosts, and a password with an unescaped slash, which database drivers take.
const PASSWORDS = [/^[a-z][\w+.:-]*:\/\/[^:/?#]*:([^/?#]*)@/i, /^[a-z][\w+.:-]*:\/\/[^:/?#]*:(?!\d+[/?#])(.*)@/i];
const LONE_USER = /^[a-z][\w+.:-]*:\/\/([^:/?#@]*)@/i;
/** An object of such a name has only credentials in it. One that is named `credentials` has a user too. */
const PLURAL = /(?:secret|key|token|password)s$/i;
const SETTING = /(^|[;,&?\s])([A-Za-z_][\w.-]*) *= */g;
/** A closing quote or brace within the value is doubled, or a quote has a backslash before it. */
const QUOTED = [
  /^"((?:[^"]|"")*)"(?=[;,\s]|$)/,
  /^'((?:[^']|'')*)'(?=[;,\s]|$)/,
  /^\{((?:[^}]|\}\})*)\}(?=[;,\s]|$)/,
  /^"((?:[^"\\]|\\.)*)"/,
  /^'((?:[^'\\]|\\.)*)'/,
];

function withDecoded(text: string): string[] {
  return [text, attempt(() => decodeURIComponent(text))?.value ?? text];
}

function inUrl(line: string): string[] {
  const user = LONE_USER.exec(line)?.[1] ?? "";
  const passwords = PASSWORDS.flatMap((pattern) => pattern.exec(line)?.[1] ?? []);
  return [...passwords, ...(isRandom(user) ? [user] : [])].flatMap(withDecoded);
}

/** The value of a setting at the start of `rest`, as it is written and as it is meant. */
function valueOf(rest: string, separator: string, hasSemicolons: boolean): string[] {
  const quoted = QUOTED.flatMap((pattern) => {
    const [whole = "", inner] = pattern.exec(rest) ?? [];
    const closing = whole.slice(-1);
    return inner === undefined
      ? []
      : [inner, inner.replaceAll(closing + closing, closing), inner.replace(/\\(.)/g, "$1")];
  });
  if (quoted.length) return quoted;
  const isQuery = separator === "?" || separator === "&";
  const [value = ""] = rest.split(isQuery ? /[&;#]/ : hasSemicolons ? ";" : /[,&\s]\s*[\w.]+=.|;$/, 1);
  return withDecoded(value.trim());
}

function inSettings(line: string): string[] {
  const hasSemicolons = /;\s*[\w .]+=/.test(line);
  return [...line.matchAll(SETTING)].flatMap(({ 0: whole, 1: separator = "", 2: name = "", index }) => {
    const rest = line.slice(index + whole.length);
    const isSecret = namesCredential(name);
    return isSecret || rest.includes("://")
      ? valueOf(rest, separator, hasSemicolons).flatMap((value) => (isSecret ? value : inUrl(value)))
      : [];
  });
}

/** The object, array or string that a text is the JSON of. */
export function parseJson(text: string): unknown {
  return /^\s*["[{]/.test(text) ? attempt((): unknown => JSON.parse(text))?.value : undefined;
}

interface Member {
  readonly name: string;
  readonly value: unknown;
  /** Whether its name, or that of what it stands in, means a credential. */
  readonly isNamed: boolean;
}

function membersOf(root: unknown): Member[] {
  const members: Member[] = [{ name: "", value: root, isNamed: typeof root === "string" }];
  // An array visits what is added while it is iterated.
  for (const parent of members) {
    const isList = Array.isArray(parent.value);
    for (const [name, value] of isObject(parent.value) ? Object.entries(parent.value) : []) {
      const isInherited = parent.isNamed && (isList || (PLURAL.test(parent.name) && !namesHarmless(name)));
      const isNamed = isInherited || namesCredential(name);
      members.push({ name: isList ? parent.name : name, value: value as unknown, isNamed });
    }
  }
  return members;
}

function inMember({ name, value, isNamed }: Member): string[] {
  if (typeof value === "number") return isNamed ? [String(value)] : [];
  if (typeof value !== "string") return [];
  const inside = credentialsIn(value);
  const isSuspect = !namesHarmless(name) || mentionsCredential(name);
  const isWebhook = /hook/i.test(name) && value.includes("://");
  const isSecret =
    isNamed || isWebhook || value.includes("PRIVATE KEY-----") || (isSuspect && !inside.length && isRandom(value));
  return isSecret ? [value, ...inside] : inside;
}

/** Each credential, in the forms in which a program may come to hold it. */
export function credentialsIn(text: string): string[] {
  const json = parseJson(text);
  if (json === undefined) {
    const lines = text.split(/[\r\n]+/).map((line) => line.trim());
    return lines.flatMap((line) => [...inUrl(line), ...inSettings(line)]).filter(Boolean);
  }
  // A table of keys has them for its names.
  return membersOf(json)
    .flatMap((member) => [
      ...(/\d/.test(member.name) && isRandom(member.name) ? [member.name] : []),
      ...inMember(member),
    ])
    .filter(Boolean);
}

/** The credentials in JSON that are too short to be guarded alone, each with its name before it. */
export function shortMembersIn(text: string): string[] {
  return membersOf(parseJson(text)).flatMap(({ name, value, isNamed }) => {
    const isShort = isNamed && typeof value === "string" && value !== "" && value.length < SHORTEST;
    return isShort ? [":", ": "].map((colon) => JSON.stringify(name) + colon + JSON.stringify(value)) : [];
  });
}
