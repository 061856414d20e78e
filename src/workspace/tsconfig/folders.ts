import { dirname, resolve } from "node:path";
import { isRecord } from "../../analysis/findings/options.js";
import { toFileName } from "../paths.js";
import type { Config } from "./read.js";

/** Where a new file may join a project without being imported. */
export interface SourceFolders {
  readonly included: readonly string[];
  readonly excluded: readonly string[];
}

const hasWildcard = (text: string): boolean => text.includes("*") || text.includes("?");

function fixedPartOf(pattern: string): string {
  return hasWildcard(pattern) ? fixedPartOf(dirname(pattern)) : pattern;
}

export function sourceFoldersOf(config: Config, lineage: readonly Config[]): SourceFolders {
  const home = dirname(config.path);
  const pathsIn = (pick: (json: Config["json"]) => unknown): string[] | undefined => {
    const owner = lineage.find(({ json }) => pick(json) !== undefined);
    if (!owner) return undefined;
    return [pick(owner.json)]
      .flat()
      .filter((path) => typeof path === "string")
      .map((path) =>
        toFileName(
          resolve(
            dirname(owner.path),
            path.replace("${configDir}", () => home),
          ),
        ),
      );
  };
  const include = pathsIn((json) => json.include) ?? (pathsIn((json) => json.files) ? [] : [toFileName(home)]);
  const exclude =
    pathsIn((json) => json.exclude) ??
    pathsIn(({ compilerOptions }) => (isRecord(compilerOptions) ? compilerOptions.outDir : undefined));
  return { included: include.map(fixedPartOf), excluded: exclude ?? [] };
}
