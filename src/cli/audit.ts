import { inventoryOf, type Item } from "../analysis/session/inventory.js";
import { formatLocation } from "./formats/pretty.js";
import { openProjects } from "../workspace/workspace.js";
import { locationOf, relevantFiles, type Location } from "../workspace/project.js";
import { print, printJson } from "./output.js";
import { Redactor } from "./redactor.js";
import { displayPath } from "../workspace/tsconfig/read.js";

type Entry<Kind extends Item["kind"]> = Extract<Item, { kind: Kind }> & { readonly location: Location };

interface Audit {
  readonly secrets: (Entry<"secret"> & { readonly exposures: Entry<"exposure">[] })[];
  /** Exposures of a secret that came in as a parameter or some other way that names no one creation. */
  readonly otherExposures: Entry<"exposure">[];
  readonly declassifications: Entry<"declassify">[];
  readonly ignores: Entry<"ignore">[];
}

async function collect(configPath: string): Promise<Audit> {
  const redactor = new Redactor();
  const items = new Map<string, Item & { location: Location }>();
  for await (const project of openProjects(configPath)) {
    for (const item of relevantFiles(project).flatMap((file) => inventoryOf(project.cx, file))) {
      items.set([item.kind, item.file.fileName, item.start, item.end].join(), { ...item, location: locationOf(item) });
    }
    redactor.learn(project);
  }
  const all = [...items.values()];
  const exposures = all.filter((item) => item.kind === "exposure");
  const secrets = all
    .filter((item) => item.kind === "secret")
    .map((secret) => ({
      ...secret,
      exposures: exposures.filter(
        (exposure) => exposure.secret?.start === secret.start && exposure.secret.file.fileName === secret.file.fileName,
      ),
    }));
  const placed = new Set(secrets.flatMap((secret) => secret.exposures));
  return {
    secrets,
    otherExposures: exposures.filter((exposure) => !placed.has(exposure)),
    declassifications: all.filter((item) => item.kind === "declassify"),
    ignores: all
      .filter((item) => item.kind === "ignore")
      .map((ignore) => ({ ...ignore, reason: redactor.text(ignore.reason) })),
  };
}

function formatJson({ secrets, otherExposures, declassifications, ignores }: Audit): string {
  const at = ({ location: { path, line, column } }: { location: Location }): object => ({
    file: displayPath(path),
    line,
    column,
  });
  const named = (entry: Entry<"exposure" | "secret">): object => ({ ...at(entry), name: entry.name ?? null });
  const json = {
    secrets: secrets.map((secret) => ({
      ...named(secret),
      class: secret.class,
      limit: secret.limit,
      exposures: secret.exposures.map(named),
    })),
    otherExposures: otherExposures.map(named),
    declassifications: declassifications.map(at),
    ignores: ignores.map((ignore) => ({ ...at(ignore), names: ignore.names, reason: ignore.reason })),
  };
  return JSON.stringify(json, undefined, 2);
}

function formatPretty({ secrets, otherExposures, declassifications, ignores }: Audit): string {
  const row = ({ location }: { location: Location }, text = ""): string =>
    `  ${formatLocation(location)}  ${text}`.trimEnd();
  const section = (title: string, rows: string[]): string => [`${title} (${rows.length})`, ...rows].join("\n");
  const describe = (secret: Audit["secrets"][number]): string =>
    [
      row(secret, `${secret.name ?? "(unnamed)"}: ${secret.class}, limit ${secret.limit}`),
      ...secret.exposures.map(({ location }) => `    exposed at ${formatLocation(location)}`),
    ].join("\n");
  return [
    section("Secrets", secrets.map(describe)),
    section(
      "Exposures of secrets made elsewhere",
      otherExposures.map((exposure) => row(exposure, exposure.name)),
    ),
    section(
      "Calls of declassify",
      declassifications.map((call) => row(call)),
    ),
    section(
      "Ignore comments",
      ignores.map((ignore) => row(ignore, [ignore.names.join(", "), ignore.reason].filter(Boolean).join(": "))),
    ),
  ].join("\n\n");
}

export async function audit(configPath: string, format: string): Promise<number> {
  const found = await collect(configPath);
  await (format === "json" ? printJson(formatJson(found)) : print(formatPretty(found)));
  return 0;
}
