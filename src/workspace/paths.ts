import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";

/** A path as the compilers spell it: absolute, with forward slashes, and with one case for a drive's letter. */
export function toFileName(path: string): string {
  const absolute = resolve(path);
  return sep === "/" ? absolute : absolute.replaceAll(sep, "/").replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}

function realPathOf(path: string): string {
  if (existsSync(path)) return realpathSync.native(path);
  return dirname(path) === path ? path : join(realPathOf(dirname(path)), basename(path));
}

/** A program may know a file by the path that was given, or by the one behind its symbolic links. */
export function namesOf(path: string): string[] {
  return [...new Set([toFileName(path), toFileName(realPathOf(resolve(path)))])];
}
