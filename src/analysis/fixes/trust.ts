import { dirname, resolve } from "node:path";
import type ts from "typescript";
import type { Kinds, Node, SourceFile } from "../compiler/compiler.js";
import { isInstalled } from "../compiler/paths.js";
import { insertAt, spanOf, type Edit, type Fix } from "../findings/findings.js";
import { PLUGIN_ENTRY } from "../findings/options.js";
import type { Context } from "../program/context.js";
import { is, nameOf } from "../syntax/syntax.js";

/** Of two equal keys, the last counts. */
function valueAt(K: Kinds, object: Node | undefined, key: string): Node | undefined {
  const properties = is(object, K.ObjectLiteralExpression) ? Array.from(object.properties) : [];
  const property = properties.findLast((candidate) => nameOf(K, candidate) === key);
  return is(property, K.PropertyAssignment) ? property.initializer : undefined;
}

function rootOf(K: Kinds, { statements: [statement] }: SourceFile): Node | undefined {
  return is(statement, K.ExpressionStatement) ? statement.expression : undefined;
}

function pluginsIn(K: Kinds, config: SourceFile): Node | undefined {
  return valueAt(K, valueAt(K, rootOf(K, config), "compilerOptions"), "plugins");
}

function ourEntriesIn(K: Kinds, config: SourceFile): ts.ObjectLiteralExpression[] {
  const plugins = pluginsIn(K, config);
  const isOurs = (entry: Node): entry is ts.ObjectLiteralExpression =>
    (["name", "transform"] as const).some((key) => {
      const value = valueAt(K, entry, key);
      return is(value, K.StringLiteral) && value.text === PLUGIN_ENTRY[key];
    });
  return is(plugins, K.ArrayLiteralExpression) ? Array.from(plugins.elements).filter(isOurs) : [];
}

/** A config and all that it extends, those that win first. `undefined` stands for one that a package's name leads to. */
function byPrecedence(K: Kinds, config: SourceFile, others: readonly SourceFile[]): (SourceFile | undefined)[] {
  const bases = valueAt(K, rootOf(K, config), "extends");
  const names = is(bases, K.ArrayLiteralExpression) ? Array.from(bases.elements).reverse() : bases ? [bases] : [];
  const inherited = names.flatMap((name) => {
    const path = is(name, K.StringLiteral) ? resolve(dirname(config.fileName), name.text.replaceAll("\\", "/")) : "";
    const base = others.find(({ fileName }) => [path, `${path}.json`].includes(resolve(fileName)));
    return base
      ? byPrecedence(
          K,
          base,
          others.filter((other) => other !== base),
        )
      : [undefined];
  });
  return [config, ...inherited];
}

/** The config whose `plugins` list counts, where that is certain. */
function configInForce({ K, compiler }: Context): SourceFile | undefined {
  const configs = compiler.configFiles();
  const candidates = configs.filter((config) => ourEntriesIn(K, config).length);
  const [root, ...others] = configs;
  if (!root || candidates.length < 2) return candidates[0];
  return byPrecedence(K, root, others).find((config) => !config || candidates.includes(config));
}

/** Adds a member after the last, on a line of its own if that one has its own. */
function append(container: Node, members: readonly Node[], member: string): Edit {
  const last = members.at(-1);
  if (!last) return insertAt(spanOf(container).start + 1, member);
  const { file, start } = spanOf(last);
  const indent = file.text.slice(start - file.getLineAndCharacterOfPosition(start).character, start);
  const newline = file.text.includes("\r\n") ? "\r\n" : "\n";
  return insertAt(last.end, `,${indent.trim() ? " " : newline + indent}${member}`);
}

/** Adds a package or a function to `trust`, in the tsconfig that has the plugin entry. */
export function trustFix(cx: Context, name: string): Fix | undefined {
  const { K } = cx;
  const config = configInForce(cx);
  const entries = config && !isInstalled(config.fileName) ? ourEntriesIn(K, config) : [];
  const entry = entries.findLast((candidate) => valueAt(K, candidate, "trust")) ?? entries[0];
  const list = valueAt(K, entry, "trust");
  if (!config || !entry || (list && !is(list, K.ArrayLiteralExpression))) return undefined;
  const quoted = JSON.stringify(name);
  const edit = list
    ? append(list, Array.from(list.elements), quoted)
    : append(entry, Array.from(entry.properties), `"trust": [${quoted}]`);
  return { kind: "trust", title: `Add ${quoted} to "trust" in the tsconfig`, fileName: config.fileName, edits: [edit] };
}
