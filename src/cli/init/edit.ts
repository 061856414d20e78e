// Adds the plugin entry by inserting text. The parser's own `modify` would reformat the lines around it.

import { createScanner, getNodeValue, type Node } from "jsonc-parser";
import { findPluginEntry, isOurEntry, PLUGIN_ENTRY, PLUGIN_ENTRY_TEXT } from "../../analysis/findings/options.js";
import { CannotRun } from "../../workspace/errors.js";
import { displayPath, effectivePlugins, type Config } from "../../workspace/tsconfig/read.js";
import { pluginsIn, treeOf, valuesAt, withPlainSpaces } from "../../workspace/tsconfig/tree.js";

const endOf = ({ offset, length }: Node): number => offset + length;

function indentAt(text: string, offset: number): string {
  return /(?:^|[\r\n])([ \t]*)[^\r\n]*$/.exec(text.slice(0, offset))?.[1] ?? "";
}

function isCommaAt(text: string, offset: number): boolean {
  const scanner = createScanner(text, true);
  scanner.setPosition(offset);
  scanner.scan();
  return text[scanner.getTokenOffset()] === ",";
}

/** Appends a member to an object or an array, in the style of those that are there. */
function append(original: string, container: Node, member: string): string {
  const text = withPlainSpaces(original);
  const last = container.children?.at(-1);
  const close = endOf(container) - 1;
  const at = text.slice(0, close).trimEnd().length;
  const newline = /\r\n?|\n/.exec(text.slice(at, close))?.[0];
  const unit = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const isOnOwnLine = last && /[\r\n]/.test(text.slice(container.offset, last.offset));
  const indent = isOnOwnLine ? indentAt(text, last.offset) : indentAt(text, container.offset) + unit;
  const hasTrailingComma = !!last && isCommaAt(text, endOf(last));
  const inserted = (newline ? newline + indent : last ? " " : "") + member + (hasTrailingComma ? "," : "");
  const commaAt = last ? endOf(last) : at;
  return (
    original.slice(0, commaAt) +
    (last && !hasTrailingComma ? "," : "") +
    original.slice(commaAt, at) +
    inserted +
    original.slice(at)
  );
}

function replace(text: string, node: Node, replacement: string): string {
  return text.slice(0, node.offset) + replacement + text.slice(endOf(node));
}

/** Sets one key in our entry. Of several entries, that is the last to have the key, or else the transformer's. */
function withKey(text: string, [key, value]: [string, unknown]): string {
  const ours = pluginsIn(treeOf(text))?.children?.filter((entry) => isOurEntry(getNodeValue(entry))) ?? [];
  const has = (name: string) => (entry: Node) => valuesAt(entry, name).length > 0;
  const entry = (key in PLUGIN_ENTRY ? undefined : ours.findLast(has(key))) ?? ours.find(has("transform")) ?? ours[0];
  const node = valuesAt(entry, key).at(-1);
  if (node) return replace(text, node, JSON.stringify(value));
  return entry ? append(text, entry, `"${key}": ${JSON.stringify(value)}`) : text;
}

/** The keys of the plugin entry that no entry in a `plugins` list has right. */
export function missingKeys(plugins: unknown): string[] {
  const entries = (Array.isArray(plugins) ? plugins : []).filter(isOurEntry);
  const transformer = entries.find((entry) => entry.transform === PLUGIN_ENTRY.transform);
  return [
    ...(entries.some((entry) => entry.name === PLUGIN_ENTRY.name) ? [] : ["name"]),
    ...(transformer ? [] : ["transform"]),
    ...(transformer?.transformProgram === true ? [] : ["transformProgram"]),
  ];
}

function expectKind(config: Config, node: Node | undefined, type: Node["type"], name: string): void {
  if (node && node.type !== type && node.type !== "null")
    throw new CannotRun(`"${name}" in ${displayPath(config.path)} must be an ${type}.`);
}

/** The keys that `init` must set for a `plugins` list, with their values. */
export function keysToSet(plugins: unknown, isStrict: boolean): [string, unknown][] {
  const missing = missingKeys(plugins);
  const keys: [string, unknown][] = Object.entries(PLUGIN_ENTRY).filter(([key]) => missing.includes(key));
  return isStrict && findPluginEntry(plugins)?.strict !== true ? [...keys, ["strict", true]] : keys;
}

/** The file's encoding may lack a character that the inherited one's has. */
function toAscii(value: unknown): string {
  return JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** The config's text with a `plugins` list of its own that has an entry of ours. */
function withOwnEntry(config: Config): string {
  const { text } = config;
  const tree = treeOf(text);
  const [options, plugins, effective] = [
    valuesAt(tree, "compilerOptions").at(-1),
    pluginsIn(tree),
    effectivePlugins(config),
  ];
  const entries: unknown[] = Array.isArray(effective) ? effective : [];
  const added = entries.some(isOurEntry) ? [] : [PLUGIN_ENTRY_TEXT];
  if (plugins?.type === "array") return added.length ? append(text, plugins, PLUGIN_ENTRY_TEXT) : text;

  // A list here hides the inherited one, so that is copied in.
  const list = `[${[...entries.map(toAscii), ...added].join(", ")}]`;
  if (plugins) return replace(text, plugins, list);
  if (options)
    return options.type === "object"
      ? append(text, options, `"plugins": ${list}`)
      : replace(text, options, `{ "plugins": ${list} }`);
  const member = `"compilerOptions": { "plugins": ${list} }`;
  const newline = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  return tree ? append(text, tree, member) : `${text}${/[^\r\n]$/.test(text) ? newline : ""}{ ${member} }${newline}`;
}

/** The config's text with a complete plugin entry. */
export function withPluginEntry(config: Config, isStrict: boolean): string {
  const tree = treeOf(config.text);
  expectKind(config, valuesAt(tree, "compilerOptions").at(-1), "object", "compilerOptions");
  expectKind(config, pluginsIn(tree), "array", "plugins");
  if (!keysToSet(effectivePlugins(config), isStrict).length) return config.text;
  const text = withOwnEntry(config);
  const plugins = pluginsIn(treeOf(text));
  return keysToSet(plugins && getNodeValue(plugins), isStrict).reduce(withKey, text);
}
