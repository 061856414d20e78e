// Which package, in which version, a declaration belongs to.

import { existsSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { isRecord } from "../findings/options.js";
import { memoized, type Context } from "../program/context.js";

const MODULES = "/node_modules/";

export interface Installed {
  /** As its manifest has it, whatever alias it is installed under. */
  readonly name: string;
  /** Missing where no manifest says. */
  readonly major?: number | undefined;
}

/** The package that a module specifier, or a path below `node_modules`, starts with. */
export function packageNamedBy(path: string): string {
  const [first = "", second = ""] = path.split("/");
  if (first !== "@types") return first.startsWith("@") ? `${first}/${second}` : first;
  return second.includes("__") ? `@${second.replace("__", "/")}` : second;
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch {
    // The compiler accepts more than JSON. Such a package has no known version, which is the careful reading.
    return undefined;
  }
}

const manifestIn = memoized((_cx, folder: string): Installed | undefined => {
  const path = `${folder}/package.json`;
  const manifest = existsSync(path) ? parsed(readFileSync(path, "utf8")) : undefined;
  if (!isRecord(manifest) || typeof manifest.name !== "string") return undefined;
  const digits = typeof manifest.version === "string" ? /^\d+/.exec(manifest.version)?.[0] : undefined;
  return { name: manifest.name, major: digits === undefined ? undefined : Number(digits) };
});

/** The package that Node would find under a name, from a file or a folder. */
export function installedFrom(cx: Context, path: string, name: string): Installed | undefined {
  for (let folder = path; folder !== dirname(folder); folder = dirname(folder)) {
    const found = manifestIn(cx, `${dirname(folder)}${MODULES}${name}`);
    if (found) return found;
  }
  return undefined;
}

export const installedWith = memoized((cx, fileName: string): Installed | undefined => {
  const start = fileName.lastIndexOf(MODULES);
  if (start < 0) return undefined;
  const parts = fileName.slice(start + MODULES.length).split("/");
  const length = parts[0]?.startsWith("@") ? 2 : 1;
  const path = parts.slice(0, length).join("/");
  const folder = fileName.slice(0, start + MODULES.length) + path;
  const { name: published = path, major } = manifestIn(cx, folder) ?? {};
  const name = packageNamedBy(published);
  // What runs is the package itself, which `@types` may lag behind.
  if (name !== published) return { name, major: installedFrom(cx, folder, name)?.major ?? major };
  // A package such as zod ships its other majors too, in folders such as `v3`.
  const shipped = /^v(\d+)$/.exec(parts[length] ?? "")?.[1];
  return { name, major: shipped === undefined ? major : Number(shipped) };
});
