import path from "node:path";
import { expect, test } from "vitest";
import { axios } from "../../src/analysis/models/packages/axios.js";
import { declaredNamesIn } from "./support/declarations.js";
import { entriesOf, modelFiles } from "./support/names.js";

const files = await modelFiles();
const declared = declaredNamesIn(
  path.resolve(import.meta.dirname, ".."),
  files.map(([, model]) => model),
);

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
