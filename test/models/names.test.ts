import { readdirSync } from "node:fs";
import path from "node:path";
import ts from "typescript";
import { beforeAll, expect, test } from "vitest";
import { declaredNameOf } from "../../src/analysis/calls/declared-names.js";
import { catalogueOf } from "../../src/analysis/models/catalogue.js";
import type { Model } from "../../src/analysis/models/model.js";
import { axios } from "../../src/analysis/models/packages/axios.js";
import { contextFor } from "../../src/analysis/session/classic-session.js";
import { entriesOf, modelFiles } from "./support/names.js";

const files = await modelFiles();
/** For each model, every name that the analysis could look up in it. */
const declared = new Map<Model, Set<string>>(files.map(([, model]) => [model, new Set(["*"])]));

/** Declarations that the packages' main modules do not reach. */
const OTHER_MODULES = [
  "mysql2/promise",
  "hono/basic-auth",
  "hono/bearer-auth",
  "hono/cookie",
  "hono/html",
  "hono/jwt",
  "hono/streaming",
  "zod/mini",
];

function installedAs(pattern: string): string[] {
  if (!pattern.endsWith("/*")) return [pattern];
  const scope = pattern.slice(0, -2);
  return readdirSync(path.join(import.meta.dirname, "../node_modules", scope)).map((name) => `${scope}/${name}`);
}

function programOf(modules: string[]): ts.Program {
  const options = { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, types: [] };
  const resolve = (name: string) =>
    ts.resolveModuleName(name, import.meta.filename, options, ts.sys, undefined, undefined, ts.ModuleKind.ESNext);
  return ts.createProgram(
    modules
      .flatMap((name) => resolve(name).resolvedModule?.resolvedFileName ?? [])
      .filter((file) => file.endsWith("ts")),
    options,
  );
}

beforeAll(() => {
  const program = programOf([...files.flatMap(([, model]) => model.packages.flatMap(installedAs)), ...OTHER_MODULES]);
  const cx = contextFor(ts, program);
  const checker = program.getTypeChecker();
  const modelsOf = (node: ts.Node) =>
    catalogueOf(declaredNameOf(cx, node).package).models.filter((model) => declared.has(model));

  function namesOf(node: ts.Node, wanted: string[]): readonly string[] {
    if (!ts.isClassDeclaration(node) && !ts.isInterfaceDeclaration(node)) {
      const isMember = ts.isFunctionLike(node) || ts.isPropertySignature(node) || ts.isPropertyDeclaration(node);
      if (!isMember && !ts.isVariableDeclaration(node)) return [];
      const { names, owner } = declaredNameOf(cx, node);
      return [...names, `${owner}.*`];
    }
    // A receiver's type also answers for what it inherits.
    const owner = node.name?.text;
    const members = wanted.includes(owner) ? checker.getTypeAtLocation(node).getProperties() : [];
    return [...(ts.isClassDeclaration(node) ? [`new ${owner}`] : []), ...members.map(({ name }) => `${owner}.${name}`)];
  }

  for (const file of program.getSourceFiles()) {
    for (const model of modelsOf(file)) {
      const owners = entriesOf(model.calls).map(([name]) => name.split(".")[0]);
      (function visit(node: ts.Node) {
        for (const name of namesOf(node, owners)) declared.get(model)?.add(name);
        ts.forEachChild(node, visit);
      })(file);
    }
  }
});

test("a name that is not declared is not found", () => {
  expect(declared.get(axios)).toContain("Axios.get");
  for (const name of ["Axios.fetch", "get", "AxiosError()", "Redis.get"])
    expect(declared.get(axios)).not.toContain(name);
});

test.each(files)("every name in %s is declared by the installed package, and listed once", (_file, model) => {
  const names = [...entriesOf(model.calls), ...entriesOf(model.properties)].map(([name]) => name);
  const isDeclared = (name: string) => declared.get(model)?.has(name);
  expect(names.filter((name) => !isDeclared(name))).toEqual([]);
  expect(entriesOf(model.borrows).filter(([name]) => !isDeclared(name))).toEqual([]);
  expect(model.errorTests?.filter((name) => !isDeclared(name) && !isDeclared(`new ${name}`)) ?? []).toEqual([]);
  expect(names).toEqual([...new Set(names)]);
});
