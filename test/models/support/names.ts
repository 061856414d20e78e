import { readdirSync } from "node:fs";
import path from "node:path";
import { namesIn } from "../../../src/analysis/models/catalogue.js";
import type { Model } from "../../../src/analysis/models/model.js";

/** Each data file's name and its model. */
export async function modelFiles(set: "packages" | "sdks" = "packages"): Promise<[file: string, model: Model][]> {
  const folder = path.resolve(import.meta.dirname, "../../../src/analysis/models", set);
  const files = readdirSync(folder).filter((file) => file !== "index.ts");
  return Promise.all(
    files.map(async (file) => [
      path.basename(file, ".ts"),
      Object.values(await import(path.join(folder, file)))[0] as Model,
    ]),
  );
}

/** One entry for each name, where a key lists several. */
export function entriesOf<T>(table: Readonly<Record<string, T>> = {}): [name: string, value: T][] {
  return Object.entries(table).flatMap(([key, value]) => namesIn(key).map((name): [string, T] => [name, value]));
}
