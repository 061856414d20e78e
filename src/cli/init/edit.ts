// Adds the plugin entry by inserting text. The parser's own `modify` would reformat the lines around it.

import { createScanner, findNodeAtLocation, getNodeValue, type Node } from "jsonc-parser";
import { isOurEntry, PLUGIN_ENTRY, PLUGIN_ENTRY_TEXT } from "../../analysis/findings/options.js";
import { CannotRun } from "../../workspace/errors.js";
import { displayPath, effectivePlugins, type Config } from "../tsconfig/read.js";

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
function append(text: string, container: Node, member: string): string {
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
    text.slice(0, commaAt) +
    (last && !hasTrailingComma ? "," : "") +
    text.slice(commaAt, at) +
    inserted +
    text.slice(at)
  );
}

function replace(text: string, node: Node, replacement: string): string {
  return text.slice(0, node.offset) + replacement + text.slice(endOf(node));
}

/** Gives an entry that is ours the keys that it lacks or has wrong. */
function complete(text: string, entry: Node): string {
  const keys = Object.entries(PLUGIN_ENTRY).map(([key, value]) => ({
    key,
    value,
    node: findNodeAtLocation(entry, [key]),
  }));
  const missing = keys.filter(({ node }) => !node).map(({ key, value }) => `"${key}": ${JSON.stringify(value)}`);
  const wrong = keys.flatMap(({ node, value }) => (node && node.value !== value ? [{ node, value }] : []));
  // From the end to the start, so that the offsets stay true.
  return wrong
    .sort((a, b) => b.node.offset - a.node.offset)
    .reduce(
      (edited, { node, value }) => replace(edited, node, JSON.stringify(value)),
      missing.length ? append(text, entry, missing.join(", ")) : text,
    );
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

/** The config's text with a complete plugin entry. */
export function withPluginEntry(config: Config): string {
  const { text, tree } = config;
  const options = tree && findNodeAtLocation(tree, ["compilerOptions"]);
  const plugins = options?.type === "object" ? findNodeAtLocation(options, ["plugins"]) : undefined;
  expectKind(config, options, "object", "compilerOptions");
  expectKind(config, plugins, "array", "plugins");
  const effective = effectivePlugins(config);
  if (!missingKeys(effective).length) return text;
  if (plugins?.type === "array") {
    const ours = plugins.children?.filter((entry) => isOurEntry(getNodeValue(entry))) ?? [];
    const entry = ours.find((candidate) => findNodeAtLocation(candidate, ["transform"])) ?? ours[0];
    return entry ? complete(text, entry) : append(text, plugins, PLUGIN_ENTRY_TEXT);
  }

  // A list here hides the inherited one, so that is copied in.
  const inherited: unknown[] = Array.isArray(effective) ? effective : [];
  const entries = inherited.map((entry) => JSON.stringify(isOurEntry(entry) ? { ...entry, ...PLUGIN_ENTRY } : entry));
  const list = `[${[...entries, ...(inherited.some(isOurEntry) ? [] : [PLUGIN_ENTRY_TEXT])].join(", ")}]`;
  if (plugins) return replace(text, plugins, list);
  if (options)
    return options.type === "object"
      ? append(text, options, `"plugins": ${list}`)
      : replace(text, options, `{ "plugins": ${list} }`);
  const member = `"compilerOptions": { "plugins": ${list} }`;
  return tree ? append(text, tree, member) : `${text}${/[^\r\n]$/.test(text) ? "\n" : ""}{ ${member} }\n`;
}
