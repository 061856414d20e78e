// All models, by package and name.

import type { Behaviour, Borrowing, Model, Property } from "./model.js";
import { PACKAGE_MODELS } from "./packages/index.js";
import { SDK_MODELS } from "./sdks/index.js";
import { secretally } from "./secretally.js";
import { language } from "./standard/language.js";
import { node } from "./standard/node.js";
import { web } from "./standard/web.js";

const MODELS: readonly Model[] = [language, web, node, secretally, ...PACKAGE_MODELS, ...SDK_MODELS];

export function namesIn(list: string): string[] {
  return list.trim().split(/(?<!\bnew|\s)\s+/);
}

function covers(pattern: string, name: string): boolean {
  return pattern.endsWith("*") ? name.startsWith(pattern.slice(0, -1)) : pattern === name;
}

function byName<Entry>(tables: readonly (Readonly<Record<string, Entry>> | undefined)[]): Map<string, Entry> {
  const rows = tables.flatMap((table) => Object.entries(table ?? {}));
  return new Map(rows.flatMap(([list, entry]) => namesIn(list).map((name) => [name, entry] as const)));
}

export interface Catalogue {
  readonly models: readonly Model[];
  readonly calls: ReadonlyMap<string, Behaviour>;
  readonly properties: ReadonlyMap<string, Property>;
  readonly borrows: ReadonlyMap<string, Borrowing>;
}

function isTested({ majors }: Model, packageName: string, major: number | undefined): boolean {
  const lists = Object.entries(majors ?? {}).filter(([pattern]) => covers(pattern, packageName));
  return !majors || lists.some(([, tested]) => major !== undefined && tested.includes(major));
}

function withNothingHidden(behaviour: Behaviour): Behaviour {
  const holds = behaviour.holds?.map((holding) => ({ ...holding, hiddenAt: undefined }));
  return holds ? { ...behaviour, holds } : behaviour;
}

/** What a model says of one version of one of its packages. */
export function callsIn(model: Model, packageName: string, major: number | undefined): Map<string, Behaviour> {
  const older = model.older?.filter(({ upTo }) => major !== undefined && major <= upTo) ?? [];
  const calls = byName([model.calls, ...older.map((version) => version.calls)]);
  if (isTested(model, packageName, major)) return calls;
  const kept = [...calls].filter(([name, { copies, uses }]) => name !== "*" || (copies && !uses));
  return new Map(kept.map(([name, behaviour]) => [name, withNothingHidden(behaviour)]));
}

const catalogues = new Map<string, Catalogue>();

export function catalogueOf(packageName = "", major?: number): Catalogue {
  const key = `${packageName} ${major ?? ""}`;
  let catalogue = catalogues.get(key);
  if (!catalogue) {
    const models = MODELS.filter(({ packages }) => packages.some((pattern) => covers(pattern, packageName)));
    catalogue = {
      models,
      calls: new Map(models.flatMap((model) => [...callsIn(model, packageName, major)])),
      properties: byName(models.map((model) => model.properties)),
      borrows: byName(models.map((model) => model.borrows)),
    };
    catalogues.set(key, catalogue);
  }
  return catalogue;
}

/** The last names of all modelled properties. No other needs its declaration looked up. */
export const PROPERTY_KEYS: ReadonlySet<string | undefined> = new Set(
  Array.from(byName(MODELS.map((model) => model.properties)).keys(), (name) => name.split(".").at(-1)),
);

/** Listeners are known by the method's name alone, as every package declares its own emitters. */
export const LISTENER_METHODS: ReadonlyMap<string | undefined, Behaviour> = byName<Behaviour>([
  {
    "once prependOnceListener": { defers: "once", listens: true, returns: ["this"] },
    "on addListener prependListener addEventListener": { defers: "repeatedly", listens: true, returns: ["this"] },
    "off removeListener removeEventListener removeAllListeners": { cancels: true, returns: ["this"] },
  },
]);
