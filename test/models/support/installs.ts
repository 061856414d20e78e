// Folders of real packages that only slow tests install.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, statSync } from "node:fs";
import path from "node:path";

export const slowFolder = (name: string) => path.resolve(import.meta.dirname, "../../slow", name);

export function install(folder: string): void {
  const [record, lock] = ["node_modules/.package-lock.json", "package-lock.json"].map((name) =>
    path.join(folder, name),
  );
  if (existsSync(record) && statSync(record).mtimeMs >= statSync(lock).mtimeMs - 1000) return;
  execFileSync("npm", ["ci", "--include=dev", "--loglevel=error"], { cwd: folder });
}

/** The major version of each package that a folder's lock file puts at its top. Declarations count where they are all. */
export function majorsIn(folder: string): Map<string, number> {
  const { packages } = JSON.parse(readFileSync(path.join(folder, "package-lock.json"), "utf8"));
  const majors = new Map<string, number>();
  for (const [place, { version }] of Object.entries<{ version: string }>(packages)) {
    const [, types, name] = /^node_modules\/(@types\/)?((?:@[^/]+\/)?[^/]+)$/.exec(place) ?? [];
    if (name && !(types && majors.has(name))) majors.set(name, Number.parseInt(version));
  }
  return majors;
}
