// The names that the analysis could look up in the packages that are installed in a folder.
import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import ts from "typescript";
import { declaredNameOf } from "../../../src/analysis/calls/declared-names.js";
import { packageNamedBy } from "../../../src/analysis/calls/installed-packages.js";
import { catalogueOf } from "../../../src/analysis/models/catalogue.js";
import type { Model } from "../../../src/analysis/models/model.js";
import { contextFor } from "../../../src/analysis/session/classic-session.js";
import { entriesOf } from "./names.js";

/** Declarations that the packages' main modules do not reach. */
const OTHER_MODULES = [
  "consola/utils",
  "mysql2/promise",
  "hono/basic-auth",
  "hono/bearer-auth",
  "hono/cookie",
  "hono/html",
  "hono/jwt",
  "hono/streaming",
  "zod/mini",
  ...["server/mcp", "client/stdio", "client/sse", "client/streamableHttp"].map(
    (name) => `@modelcontextprotocol/sdk/${name}.js`,
  ),
  ...["node-postgres", "mysql-core", "sqlite-core"].map((name) => `drizzle-orm/${name}`),
  ...["server", "navigation", "headers"].map((name) => `next/${name}`),
  "react-dom/server",
];

function installedAs(folder: string, pattern: string): string[] {
  if (!pattern.endsWith("/*")) return [pattern];
  const scope = path.join(folder, "node_modules", pattern.slice(0, -2));
  return existsSync(scope) ? readdirSync(scope).map((name) => pattern.replace("*", name)) : [];
}

function programOf(folder: string, modules: string[]): ts.Program {
  const options = { module: ts.ModuleKind.Preserve, target: ts.ScriptTarget.ES2022, types: [] };
  const resolve = (name: string) => ts.resolveModuleName(name, path.join(folder, "main.ts"), options, ts.sys);
  const own = path.join(folder, "node_modules");
  // A module that one major lacks must not be found in another, further up.
  const isOtherCopy = (name: string, file: string) =>
    !file.startsWith(own) && existsSync(path.join(own, packageNamedBy(name)));
  const files = modules.flatMap((name) => {
    const file = resolve(name).resolvedModule?.resolvedFileName;
    return file?.endsWith("ts") && !isOtherCopy(name, file) ? file : [];
  });
  return ts.createProgram(files, options);
}

export function declaredNamesIn(folder: string, models: readonly Model[]): Map<Model, Set<string>> {
  const declared = new Map<Model, Set<string>>(models.map((model) => [model, new Set(["*"])]));
  const isModelled = (name: string) => catalogueOf(packageNamedBy(name)).models.some((model) => declared.has(model));
  const mains = models.flatMap((model) => model.packages.flatMap((pattern) => installedAs(folder, pattern)));
  const program = programOf(folder, [...mains, ...OTHER_MODULES.filter(isModelled)]);
  const cx = contextFor(ts, program);
  const checker = program.getTypeChecker();

  function namesOf(node: ts.Node, wanted: Set<string | undefined>): readonly string[] {
    if (!ts.isClassDeclaration(node) && !ts.isInterfaceDeclaration(node)) {
      const isMember = ts.isFunctionLike(node) || ts.isPropertySignature(node) || ts.isPropertyDeclaration(node);
      if (!isMember && !ts.isVariableDeclaration(node)) return [];
      const { names, owner } = declaredNameOf(cx, node);
      return [...names, `${owner}.*`];
    }
    // A receiver's type also answers for what it inherits.
    const owner = node.name?.text;
    const members = wanted.has(owner) ? [...checker.getTypeAtLocation(node).getProperties(), { name: "toString" }] : [];
    return [...(ts.isClassDeclaration(node) ? [`new ${owner}`] : []), ...members.map(({ name }) => `${owner}.${name}`)];
  }

  for (const file of program.getSourceFiles()) {
    for (const model of catalogueOf(declaredNameOf(cx, file).package).models.filter((one) => declared.has(one))) {
      const tables = [model.calls, ...(model.older ?? []).map(({ calls }) => calls)];
      const owners = new Set(tables.flatMap((table) => entriesOf(table)).map(([name]) => name.split(".")[0]));
      (function visit(node: ts.Node) {
        for (const name of namesOf(node, owners)) declared.get(model)?.add(name);
        ts.forEachChild(node, visit);
      })(file);
    }
  }
  return declared;
}
