// Runs a real package, and compares where the mark ends up with what the model says.
import { errorMonitor, type EventEmitter } from "node:events";
import { vi } from "vitest";
import type { Behaviour, Holding, Model } from "../../../src/analysis/models/model.js";
import { publicKeys, read, shows } from "./mark.js";
import { entriesOf } from "./names.js";

/**
 * Makes the call that a model names, and gives its result or its error. `on` is the receiver or the module; for
 * `Owner()` it is the function, or `[receiver, member]`, and for `new Owner` the class.
 */
export type Call = <Result>(name: string, on: unknown, ...args: unknown[]) => Promise<Result>;

export interface Trials {
  run(call: Call): Promise<void>;
  /** Properties that lead to the value, but that the package does not declare. */
  readonly internals?: readonly string[];
}

type Outcome = "result" | "error" | "emitted";
type Held = { holding: Holding; sources: readonly string[] };

/** What is wrong with the model: claims that no call bore out, and marks where it says that there are none. */
export async function faultsOf(model: Model, trials: Trials | undefined): Promise<string[]> {
  const behaviours = new Map(entriesOf(model.calls));
  const olderNames = new Set(model.older?.flatMap(({ calls }) => entriesOf(calls).map(([name]) => name)));
  const unproved = new Set([...behaviours].flatMap(([name, behaviour]) => claimsOf(name, behaviour)));
  const faults = new Set<string>();
  const holders = new Set<unknown>();
  const has = (value: unknown) => holders.has(value) || shows(value);

  let output = "";
  // Bindings are written with a later line, so a call's output is all that comes before the next call.
  let judgeOutput = () => {};

  const listened = new Set<unknown>();
  const judgeEvent = (called: string, name: string, held: Held[], error: unknown) => {
    const holdings = held.map(({ holding }) => holding).filter(({ emitted }) => emitted);
    for (const { holding, sources } of held) {
      const found = holding.emitted?.filter((path) => shows(read(error, path))) ?? [];
      for (const path of found) unproved.delete(`${name} holds at emitted.${path}`);
      if (found.length > 0) for (const source of sources) unproved.delete(`${name} holds ${source}`);
    }
    for (const path of strayMarks(error, [], holdings, "emitted", []))
      faults.add(`${called} holds at ${["emitted", ...path].join(".")}, unclaimed`);
  };

  const call: Call = async (called, on, ...args) => {
    if (olderNames.has(called) && !behaviours.has(called)) return undefined as never;
    judgeOutput();
    output = "";
    const name = [called, `${called.split(".")[0]}.*`, "*"].find((each) => behaviours.has(each));
    if (!name) throw new Error(`The model has no entry for ${called}.`);
    const behaviour = behaviours.get(name) as Behaviour;
    const [receiver, invoke] = prepare(called, on, args);
    // A key of marked text is marked too, as in the analysis, but that proves nothing about the key.
    const marked = (sources: readonly string[], exactly = false) =>
      sources.filter((source) => valuesAt(source, receiver, args, exactly).some(has));

    const logged = marked(loggedBy(behaviour));
    const proving = marked(logged, true);
    judgeOutput = () => {
      if (!shows(output)) return;
      if (logged.length === 0) faults.add(`${called} logs, unclaimed`);
      for (const source of proving) unproved.delete(`${name} logs ${source}`);
    };
    const held = (behaviour.holds ?? [])
      .filter(({ from }) => marked(from).length > 0)
      .map((holding) => ({ holding, sources: marked(holding.from, true) }));
    const fromHolder = holders.has(receiver);

    const isBuilder = ({ holding }: Held) => holding.as === "builder";
    let built = false;
    const [outcome, given] = await settle(() => {
      const result = invoke();
      built = held.some(isBuilder) && shows(result);
      return result;
    });
    if (built)
      for (const { sources } of held.filter(isBuilder))
        for (const source of sources) unproved.delete(`${name} holds ${source}`);
    const value = held.some(({ holding }) => holding.as === "receiver") ? receiver : given;
    const holdings = held.map(({ holding }) => holding).filter((holding) => holding[outcome]);
    for (const { holding, sources } of held) {
      const paths = holding[outcome];
      if (!paths || !isShown(holding, value)) continue;
      const found = paths.filter((path) => shows(read(value, path)));
      if (found.length === 0 && paths.length > 0) continue;
      for (const source of sources) unproved.delete(`${name} holds ${source}`);
      if (sources.length > 0) for (const path of found) unproved.delete(`${name} holds at ${outcome}.${path}`);
    }
    if (holdings.length > 0) holders.add(value);
    if (isEmitter(value) && !listened.has(value) && listened.add(value))
      value.on(errorMonitor, (error) => judgeEvent(called, name, held, error));

    // A builder that gives itself has been awaited by now.
    const copied = outcome === "result" && !behaviour.holds?.some(({ as }) => as) ? copiedBy(behaviour) : undefined;
    if (copied) {
      if (shows(value) && !fromHolder && marked(copied).length + holdings.length === 0)
        faults.add(`${called} copies, unclaimed`);
      if (!shows(value) && (!fromHolder || behaviour.reveals) && name !== "*" && marked(copied).length > 0)
        faults.add(`${called} does not copy`);
    } else if (logged.length === 0) {
      // A logger keeps what it will write, but that has been reported already.
      for (const path of strayMarks(value, [], holdings, outcome, trials?.internals ?? [])) {
        faults.add(`${called} holds at ${[outcome, ...path].join(".")}, unclaimed`);
      }
    }
    return given as never;
  };

  const record = (text: unknown) => Boolean((output += String(text)));
  const spies = [process.stdout, process.stderr].map((stream) => vi.spyOn(stream, "write").mockImplementation(record));
  try {
    await trials?.run(call);
    judgeOutput();
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
  return [...[...unproved].map((claim) => `${claim}, unproved`), ...faults];
}

/** Some classes only borrow the methods. */
function isEmitter(value): value is EventEmitter {
  return typeof value?.on === "function" && typeof value.listenerCount === "function";
}

function loggedBy({ logs = [] }: Behaviour): readonly string[] {
  return logs === true ? ["0+"] : logs;
}

function copiedBy({ copies, reveals, returns, collects, merges, makes }: Behaviour): readonly string[] | undefined {
  return (
    copies ??
    reveals ??
    returns ??
    collects ??
    merges ??
    (makes && Object.values(makes).flatMap((source) => source.split(",")))
  );
}

function claimsOf(name: string, behaviour: Behaviour): string[] {
  return [
    ...loggedBy(behaviour).map((source) => `logs ${source}`),
    ...(behaviour.holds ?? []).flatMap(({ from, result = [], error = [], emitted = [] }) => [
      ...from.map((source) => `holds ${source}`),
      ...result.map((path) => `holds at result.${path}`),
      ...emitted.map((path) => `holds at emitted.${path}`),
      ...error.map((path) => `holds at error.${path}`),
    ]),
  ].map((claim) => `${name} ${claim}`);
}

function prepare(name: string, on, args: unknown[]): [receiver: unknown, invoke: () => unknown] {
  if (name.startsWith("new ")) return [undefined, () => new on(...args)];
  if (name.endsWith("()") && !Array.isArray(on)) return [on, () => on(...args)];
  const [receiver, member] = name.endsWith("()") ? on : [on, name.split(".").at(-1)];
  if (typeof receiver[member] !== "function") throw new Error(`${name}: there is no function \`${member}\`.`);
  return [receiver, () => receiver[member](...args)];
}

async function settle(invoke: () => unknown): Promise<[Outcome, unknown]> {
  try {
    return ["result", await invoke()];
  } catch (error) {
    return ["error", error];
  }
}

function valuesAt(source: string, receiver: unknown, args: unknown[], exactly: boolean): unknown[] {
  const [root, ...keys] = source.split(".");
  const start = Number.parseInt(root);
  const roots = root === "this" ? [receiver] : args.filter((_, i) => i === start || (i > start && root.endsWith("+")));
  return keys.reduce(
    (values, key) =>
      values.flatMap((value) => {
        if (key === "#literals") return [value];
        if (key === "#elements") return Array.isArray(value) ? value : [];
        if (typeof value === "string") return exactly ? [] : [value];
        if (key !== "*" && !key.startsWith("!")) return [read(value, key)];
        return Object.entries(value ?? {}).flatMap(([name, part]) => (`!${name}` === key ? [] : [part]));
      }),
    roots,
  );
}

/** Whether the mark shows in the outermost thing that the holding says may not be logged. */
function isShown({ hiddenAt }: Holding, value: unknown): boolean {
  return hiddenAt === "" || shows(hiddenAt ? read(value, hiddenAt) : value);
}

function isBeforeHidden({ hiddenAt }: Holding, path: string): boolean {
  return hiddenAt !== undefined && (path === "" || hiddenAt.startsWith(`${path}.`));
}

/** The paths at or below `at` that show the mark, though the holdings call them clean. */
function strayMarks(
  value: unknown,
  at: string[],
  holdings: Holding[],
  outcome: Outcome,
  internals: readonly string[],
): string[][] {
  const path = at.join(".");
  if (internals.includes(path) || holdings.some((holding) => holding[outcome]?.includes(path))) return [];
  const below = holdings.filter((holding) => !path || holding[outcome]?.some((each) => each.startsWith(`${path}.`)));
  if (below.every((holding) => isBeforeHidden(holding, path)) && shows(value)) return [at];
  if (path && below.length === 0) return [];
  return publicKeys(value).flatMap((key) => strayMarks(read(value, key), [...at, key], below, outcome, internals));
}
