// Reads a tool's config without running it, so that `doctor` has no side effects. What a comment or an unused import
// says is no part of it. Both branches of a condition are.

import { dirname, resolve } from "node:path";
import type { Kinds, Node, SourceFile } from "../../analysis/compiler/compiler.js";
import {
  accessedKey,
  boundNames,
  dottedName,
  hasModifier,
  is,
  isAccess,
  isAssignment,
  isCall,
  isFunction,
  isTypeNode,
  keyOf,
  nameOf,
  unwrap,
  walk,
  type Call,
} from "../../analysis/syntax/syntax.js";
import { isFile } from "../../workspace/tsconfig/read.js";
import { readTextFile } from "../../workspace/tsconfig/text.js";

/** A value, as far as the text tells. */
export interface Setting {
  /** Set on the wrapper around a property's value. */
  readonly key?: string | undefined;
  readonly literal?: string | boolean;
  /** The package that it was imported from, or whose function made it. */
  readonly module?: string | undefined;
  readonly isCall?: boolean;
  readonly parts: Setting[];
}

export type Parse = (fileName: string, text: string) => { K: Kinds; file: SourceFile };

export const EXTENSIONS = ["js", "mjs", "ts", "cjs", "mts", "cts"];

function within(settings: readonly Setting[]): Setting[] {
  const all = new Set(settings);
  for (const setting of all) for (const part of setting.parts) all.add(part);
  return [...all];
}

export function find(settings: readonly Setting[], test: (setting: Setting) => boolean): Setting[] {
  return within(settings).filter(test);
}

export function under(settings: readonly Setting[], ...keys: string[]): Setting[] {
  return find(settings, ({ key }) => key !== undefined && keys.includes(key));
}

export function literalsIn(settings: readonly Setting[]): (string | boolean)[] {
  return within(settings).flatMap(({ literal }) => literal ?? []);
}

/** The literals that a property has itself, at any depth of the config. */
export function valuesOf(settings: readonly Setting[], key: string): (string | boolean)[] {
  const own = (setting: Setting, depth: number): (string | boolean)[] =>
    setting.literal !== undefined
      ? [setting.literal]
      : setting.parts.flatMap((part) => (part.key === undefined && depth < 8 ? own(part, depth + 1) : []));
  return under(settings, key).flatMap((property) => own(property, 0));
}

export function callsOf(settings: readonly Setting[], module: string): Setting[] {
  return find(settings, (setting) => !!setting.isCall && setting.module === module);
}

class Source {
  /** What each name is given or has added to it, in any scope. */
  private readonly values = new Map<string, (() => Setting)[]>();
  private readonly named = new Map<string, Setting>();
  private readonly exported: (() => Setting)[] = [() => this.name("module"), () => this.name("exports")];
  private readonly calls: Call[] = [];

  constructor(
    private readonly K: Kinds,
    file: SourceFile,
    private readonly load: (specifier: string) => Setting,
  ) {
    walk(file, (node) => {
      this.note(node);
      return !isTypeNode(K, node);
    });
  }

  exports(): Setting[] {
    return this.exported.map((get) => get());
  }

  callsNamed(names: readonly string[]): Setting[] {
    const isNamed = ({ expression }: Call): boolean =>
      names.includes(dottedName(this.K, expression)?.split(".").at(-1) ?? "");
    return this.calls.filter(isNamed).map((call) => this.evaluate(call));
  }

  private give(name: string | undefined, get: () => Setting): void {
    if (name) this.values.set(name, [...(this.values.get(name) ?? []), get]);
  }

  /** `a.b.c = value` and `a.b.c.push(value)` both put the value into `a`, under `c`. */
  private add(target: Node, values: readonly Node[]): void {
    const { K } = this;
    const place = unwrap(K, target);
    let root = place;
    while (isAccess(K, root)) root = unwrap(K, root.expression);
    const key = isAccess(K, place) ? accessedKey(K, place) : undefined;
    this.give(dottedName(K, root), () => ({ key, parts: values.map((value) => this.evaluate(value)) }));
  }

  private note(node: Node): void {
    const { K } = this;
    if (is(node, K.ImportDeclaration) && is(node.moduleSpecifier, K.StringLiteral) && node.importClause) {
      const { text } = node.moduleSpecifier;
      walk(node.importClause, (part) => {
        if (is(part, K.Identifier)) this.give(part.text, () => this.load(text));
        return true;
      });
    } else if (is(node, K.VariableDeclaration) && node.initializer) {
      const { initializer } = node;
      for (const { text } of boundNames(K, node.name)) {
        this.give(text, () => this.evaluate(initializer));
        if (hasModifier(node.parent.parent, K.ExportKeyword)) this.exported.push(() => this.name(text));
      }
    } else if (is(node, K.FunctionDeclaration)) {
      this.give(node.name?.text, () => this.evaluate(node));
      if (hasModifier(node, K.ExportKeyword)) this.exported.push(() => this.evaluate(node));
    } else if (is(node, K.ExportAssignment)) this.exported.push(() => this.evaluate(node.expression));
    else if (is(node, K.ExportDeclaration)) {
      const from = keyOf(K, node.moduleSpecifier);
      this.exported.push(() => (from ? this.load(from) : this.evaluate(node)));
    } else if (isAssignment(K, node)) this.add(node.left, [node.right]);
    else if (isCall(K, node)) {
      this.calls.push(node);
      const callee = node.expression;
      if (isAccess(K, callee) && ["push", "unshift"].includes(accessedKey(K, callee) ?? ""))
        this.add(callee.expression, Array.from(node.arguments ?? []));
    }
  }

  private name(name: string): Setting {
    const known = this.named.get(name);
    if (known) return known;
    const parts: Setting[] = [];
    this.named.set(name, { parts });
    parts.push(...(this.values.get(name) ?? []).map((get) => get()));
    const setting = { parts, module: parts.find(({ module, isCall }) => module && !isCall)?.module };
    this.named.set(name, setting);
    return setting;
  }

  private call(call: Call): Setting {
    const { K } = this;
    const args = Array.from(call.arguments ?? []);
    const specifier = is(args[0], K.StringLiteral) ? args[0].text : undefined;
    if (specifier && (call.expression.kind === K.ImportKeyword || dottedName(K, call.expression) === "require"))
      return this.load(specifier);
    const callee = this.evaluate(call.expression);
    return { module: callee.module, isCall: true, parts: [callee, ...args.map((arg) => this.evaluate(arg))] };
  }

  private evaluate(expression: Node): Setting {
    const { K } = this;
    const node = unwrap(K, expression);
    if (is(node, K.StringLiteral) || is(node, K.NoSubstitutionTemplateLiteral))
      return { literal: node.text, parts: [] };
    if (node.kind === K.TrueKeyword || node.kind === K.FalseKeyword)
      return { literal: node.kind === K.TrueKeyword, parts: [] };
    if (is(node, K.Identifier)) return this.name(node.text);
    if (is(node, K.AwaitExpression) || isAccess(K, node)) return this.evaluate(node.expression);
    if (isCall(K, node)) return this.call(node);
    if (is(node, K.PropertyAssignment)) return { key: nameOf(K, node), parts: [this.evaluate(node.initializer)] };
    if (is(node, K.ShorthandPropertyAssignment)) return { key: nameOf(K, node), parts: [this.evaluate(node.name)] };
    const parts: Setting[] = [];
    const isResult = (part: Node): boolean => is(part, K.ReturnStatement) && !!parts.push(this.evaluate(part));
    if (isFunction(K, node) && is(node.body, K.Block)) walk(node.body, (part) => !isResult(part));
    else node.forEachChild((child) => void parts.push(this.evaluate(child)));
    return { parts };
  }
}

export class SettingsReader {
  private readonly files = new Map<string, Setting>();

  constructor(private readonly parse: Parse) {}

  /** What a config file exports. */
  exportsOf(path: string): Setting {
    let setting = this.files.get(path);
    if (!setting) {
      this.files.set(path, (setting = { parts: [] }));
      setting.parts.push(...this.open(path).exports());
    }
    return setting;
  }

  ofJson(json: unknown): Setting {
    return { parts: this.open("settings.json", JSON.stringify(json ?? null)).exports() };
  }

  /** The calls in a script of functions with these names. */
  callsIn(path: string, names: readonly string[]): Setting[] {
    return this.open(path).callsNamed(names);
  }

  private open(path: string, text = readTextFile(path).text): Source {
    const { K, file } = path.endsWith(".json")
      ? this.parse(`${path}.js`, `export default ${text}`)
      : this.parse(path, text);
    return new Source(K, file, (specifier) => {
      if (!specifier.startsWith(".")) return { module: specifier, parts: [] };
      const base = resolve(dirname(path), specifier);
      const stems = [base.replace(/\.[cm]?js$/, ""), `${base}/index`];
      const target = [base, ...stems.flatMap((stem) => EXTENSIONS.map((extension) => `${stem}.${extension}`))].find(
        isFile,
      );
      return target ? this.exportsOf(target) : { parts: [] };
    });
  }
}
