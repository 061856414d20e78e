import { LimitError } from "../analysis/program/context.js";
import { inventoryOf, type Item } from "../analysis/session/inventory.js";
import { CannotRun } from "../workspace/errors.js";
import { locationOf, type Location, type Project } from "../workspace/project.js";
import { displayPath } from "../workspace/tsconfig/read.js";
import { openProjects } from "../workspace/workspace.js";
import { formatLocation } from "./formats/pretty.js";
import { print, printJson } from "./output.js";
import { Redactor } from "./redactor.js";

type Located = Item & { readonly location: Location };
type Entry<Kind extends Item["kind"]> = Extract<Located, { kind: Kind }>;

interface Audit {
  readonly secrets: (Entry<"secret"> & { readonly exposures: Entry<"exposure">[] })[];
  /** Exposures of a secret that cannot be traced to where it was made. */
  readonly otherExposures: Entry<"exposure">[];
  readonly handOvers: Entry<"exposure">[];
  readonly standIns: Entry<"stand-in">[];
  readonly declassifications: Entry<"declassify">[];
  readonly unknownCalls: Entry<"unknown-call">[];
  /** Where a budget ran out. */
  readonly notFollowed: Entry<"not-followed">[];
  readonly ignores: Entry<"ignore">[];
}

function itemsOf({ cx, configPath, losses }: Project): Located[] {
  try {
    const packages = (losses?.() ?? []).map(
      ({ file, start, end, message }) => ({ file, start, end, kind: "not-followed", reason: message }) as const,
    );
    return [...inventoryOf(cx), ...packages].map((item) => ({ ...item, location: locationOf(item) }));
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    throw new CannotRun(
      `${displayPath(configPath)} cannot be listed in full. ${error.message} \`secretally check\` shows where.`,
    );
  }
}

/** Projects may share files, and scopes may share helpers. */
function distinct<Kept extends Located>(items: readonly Kept[]): Kept[] {
  const keyOf = (item: Located): string =>
    item.kind === "secret" ? item.id : [item.kind, item.file.fileName, item.start, item.end].join();
  return [...new Map(items.map((item) => [keyOf(item), item])).values()];
}

async function collect(configPath: string): Promise<Audit> {
  const redactor = new Redactor();
  const lists: Located[][] = [];
  for await (const project of openProjects(configPath)) {
    lists.push(itemsOf(project));
    redactor.learn(project);
  }
  const all = lists.flat();
  const exposures = all.filter((item) => item.kind === "exposure");
  const exposuresById = new Map<string, Entry<"exposure">[]>();
  for (const exposure of exposures) {
    for (const id of exposure.secretIds) exposuresById.set(id, [...(exposuresById.get(id) ?? []), exposure]);
  }
  const made = distinct(all.filter((item) => item.kind === "secret"));
  // A helper that makes a secret is listed once for each of its calls instead.
  const inner = new Set(made.flatMap(({ innerIds }) => innerIds));
  const secrets = made
    .filter(({ id }) => !inner.has(id))
    .map((secret) => ({
      ...secret,
      secretName: secret.secretName && redactor.text(secret.secretName),
      exposures: distinct([secret.id, ...secret.innerIds].flatMap((id) => exposuresById.get(id) ?? [])),
    }));
  const known = new Set(made.map(({ id }) => id));
  return {
    secrets,
    otherExposures: distinct(exposures.filter(({ secretIds }) => !secretIds.some((id) => known.has(id)))),
    handOvers: distinct(exposures.filter(({ method }) => method === "handOver")),
    standIns: distinct(all.filter((item) => item.kind === "stand-in")).map((standIn) => ({
      ...standIn,
      hosts: standIn.hosts.map((host) => host && redactor.text(host)),
    })),
    declassifications: distinct(all.filter((item) => item.kind === "declassify")),
    unknownCalls: distinct(all.filter((item) => item.kind === "unknown-call")),
    notFollowed: distinct(all.filter((item) => item.kind === "not-followed")),
    ignores: distinct(all.filter((item) => item.kind === "ignore")).map((ignore) => ({
      ...ignore,
      reason: redactor.text(ignore.reason),
    })),
  };
}

function formatJson(found: Audit): string {
  const { secrets, otherExposures, handOvers, standIns, declassifications, unknownCalls, notFollowed, ignores } = found;
  const at = ({ location: { path, line, column } }: Located): object => ({ file: displayPath(path), line, column });
  const exposed = (exposure: Entry<"exposure">): object => ({
    ...at(exposure),
    name: exposure.name ?? null,
    method: exposure.method,
    through: exposure.through ?? null,
  });
  const json = {
    secrets: secrets.map((secret) => ({
      ...at(secret),
      name: secret.name ?? null,
      secretName: secret.secretName ?? null,
      class: secret.class,
      limit: secret.limit,
      exposures: secret.exposures.map(exposed),
    })),
    otherExposures: otherExposures.map(exposed),
    handOvers: handOvers.map((handOver) => ({ ...at(handOver), name: handOver.name ?? null })),
    standIns: standIns.map((standIn) => ({
      ...at(standIn),
      name: standIn.name ?? null,
      hosts: standIn.hosts.map((host) => host ?? null),
    })),
    declassifications: declassifications.map(at),
    unknownCalls: unknownCalls.map((call) => ({
      ...at(call),
      name: call.name,
      package: call.package ?? null,
      trusted: call.isTrusted,
    })),
    notFollowed: notFollowed.map((loss) => ({ ...at(loss), reason: loss.reason })),
    ignores: ignores.map((ignore) => ({
      ...at(ignore),
      comment: ignore.comment,
      names: ignore.names,
      reason: ignore.reason,
    })),
  };
  return JSON.stringify(json, undefined, 2);
}

const VERBS: Partial<Record<string, string>> = { handOver: "handed over", derive: "derived from" };

function formatPretty(found: Audit): string {
  const { secrets, otherExposures, handOvers, standIns, declassifications, unknownCalls, notFollowed, ignores } = found;
  const row = ({ location }: Located, text = ""): string => `  ${formatLocation(location)}  ${text}`.trimEnd();
  const section = <Listed>(title: string, entries: readonly Listed[], describe: (entry: Listed) => string): string =>
    [`${title} (${entries.length})`, ...entries.map(describe)].join("\n");
  const route = ({ through }: Entry<"exposure">): string => (through ? ` through ${through}` : "");
  const describeSecret = (secret: Audit["secrets"][number]): string => {
    const { name = "(unnamed)", secretName = name } = secret;
    return [
      row(secret, `${name}${secretName === name ? "" : ` from ${secretName}`}: ${secret.class}, limit ${secret.limit}`),
      ...secret.exposures.map(
        (exposure) =>
          `    ${VERBS[exposure.method] ?? "exposed"} at ${formatLocation(exposure.location)}${route(exposure)}`,
      ),
    ].join("\n");
  };
  const describeStandIn = (standIn: Entry<"stand-in">): string => {
    const hosts = standIn.hosts.map((host) => host ?? "(known at run time)");
    return row(standIn, `${standIn.name ?? "(unnamed)"}: to ${hosts.join(", ")}`);
  };
  const describeIgnore = (ignore: Entry<"ignore">): string => {
    const keyword = ignore.comment.startsWith("eslint") ? `${ignore.comment} ` : "";
    return row(
      ignore,
      [keyword + (ignore.names.join(", ") || "(every rule)"), ignore.reason].filter(Boolean).join(": "),
    );
  };
  return [
    section("Secrets", secrets, describeSecret),
    section("Exposures of secrets made elsewhere", otherExposures, (exposure) =>
      row(exposure, (exposure.name ?? "") + route(exposure)),
    ),
    section("Calls of handOver", handOvers, (call) => row(call, call.name)),
    ...(standIns.length ? [section("Stand-ins", standIns, describeStandIn)] : []),
    section("Calls of declassify", declassifications, (call) => row(call)),
    section("Unknown calls that get a value", unknownCalls, (call) =>
      row(
        call,
        `${call.name}${call.package ? ` of ${call.package}` : ""}: ${call.isTrusted ? "trusted" : "not trusted"}`,
      ),
    ),
    ...(notFollowed.length
      ? [section("Places past which a value is not followed", notFollowed, (loss) => row(loss, loss.reason))]
      : []),
    section("Ignore comments", ignores, describeIgnore),
  ].join("\n\n");
}

export async function audit(configPath: string, format: string): Promise<number> {
  const found = await collect(configPath);
  await (format === "json" ? printJson(formatJson(found)) : print(formatPretty(found)));
  return 0;
}
