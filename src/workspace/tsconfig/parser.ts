// What a tsconfig means is for the project's own TypeScript to say.

import { basename, dirname } from "node:path";
import type { TypeScript } from "../../analysis/compiler/classic.js";

export type Json = Record<string, unknown>;

export interface Meaning {
  readonly fileNames: readonly string[];
  readonly options: Readonly<Json>;
  readonly projectReferences?: readonly { readonly path: string }[] | undefined;
}

export interface ConfigParser {
  /** The value of a tsconfig's text, or its first syntax error. */
  toJson(path: string, text: string): { json: unknown; error?: { offset: number; message: string } | undefined };
  /** What `json` means as the tsconfig at `path`. Errors in its options are left to the check. */
  interpret(path: string, json: Json): Meaning;
  /** The file that `name` stands for in the `extends` of the tsconfig at `path`. */
  findBase(path: string, name: string): string | undefined;
}

/** Spares the compiler the search for source files. */
export const NO_FILES = { files: [], include: [] };

/** No compiler offers to resolve a name in `extends`, so we see which file it reads first. */
export function baseAmong(filesRead: readonly string[]): string | undefined {
  return filesRead.find((fileName) => basename(fileName) !== "package.json");
}

export function classicParser(
  typescript: TypeScript,
  system: Pick<TypeScript["sys"], "fileExists" | "readFile">,
): ConfigParser {
  const host = { ...typescript.sys, ...system };
  return {
    toJson(path, text) {
      const parsed = typescript.parseConfigFileTextToJson(path, text);
      const { error } = parsed;
      const message = typescript.flattenDiagnosticMessageText(error?.messageText, " ");
      return { json: parsed.config as unknown, error: error && { offset: error.start ?? 0, message } };
    },
    // It writes what is inherited into the object that it is given.
    interpret: (path, json) => typescript.parseJsonConfigFileContent({ ...json }, host, dirname(path), undefined, path),
    findBase(path, name) {
      const filesRead: string[] = [];
      const readFile = (fileName: string): string | undefined => {
        filesRead.push(fileName);
        return host.readFile(fileName);
      };
      typescript.parseJsonConfigFileContent({ ...NO_FILES, extends: name }, { ...host, readFile }, dirname(path));
      return baseAmong(filesRead);
    },
  };
}
