// The tables at the end of docs/models.md come from the data. `vitest run -u` rewrites them.
import { readFileSync } from "node:fs";
import path from "node:path";
import { format, resolveConfig } from "prettier";
import { expect, test } from "vitest";
import { namesIn } from "../../src/analysis/models/catalogue.js";
import type { Behaviour, Holding, Model } from "../../src/analysis/models/model.js";
import { PACKAGE_MODELS } from "../../src/analysis/models/packages/index.js";
import { SDK_MODELS } from "../../src/analysis/models/sdks/index.js";

const page = path.resolve(import.meta.dirname, "../../docs/models.md");
const MARKER = "<!-- Generated from the models by test/models/docs.test.ts. -->";

const code = (names: readonly string[]) => [...new Set(names)].map((name) => `\`${name}\``).join(", ");

function verbsOf(behaviour: Behaviour): string {
  const { logs, sends, stores, entry, defers, wraps, holds = [], calls } = behaviour;
  const copies = ["copies", "reveals", "returns", "collects", "makes", "merges", "promise"].some(
    (verb) => behaviour[verb],
  );
  const verbs = [
    logs && "logs",
    behaviour.prompts && "sends (language model)",
    sends && `sends (${sends.channel})`,
    (stores || behaviour.assigns || entry === "set" || defers) && "stores",
    ((copies && !calls && !stores && !behaviour.assigns && entry !== "set" && behaviour.collects?.length !== 0) ||
      entry === "get") &&
      "copies",
    (calls || wraps) && "calls back",
    holds.length > 0 && "holds",
  ];
  return verbs.filter(Boolean).join(", ") || "uses";
}

const OUTCOMES = { result: "Result", error: "Error", emitted: "`error` event" };

function heldBy(holdings: readonly Holding[]): string[] {
  return (["result", "error", "emitted"] as const).flatMap((outcome) => {
    const listed = (hidden: boolean) =>
      holdings
        .flatMap((holding) => ((holding.hiddenAt !== undefined) === hidden ? (holding[outcome] ?? []) : []))
        .filter(Boolean);
    const paths = [code(listed(false)), listed(true).length > 0 && `${code(listed(true))} (hidden)`].filter(Boolean);
    return paths.length > 0 ? [`${OUTCOMES[outcome]}: ${paths.join("; ")}.`] : [];
  });
}

/** `A.x`, `A.y` as `A.x`, `.y`. */
function shorten(names: string[]): string[] {
  const ownerOf = (name = "") => name.slice(0, name.indexOf(".") + 1);
  return names.map((name, i) =>
    ownerOf(name) && ownerOf(name) === ownerOf(names[i - 1]) ? name.slice(name.indexOf(".")) : name,
  );
}

function titleOf({ packages, majors = {} }: Model): string {
  const names = [...new Set([...packages, ...Object.keys(majors)])];
  return names.map((name) => [code([name]), majors[name]?.join(", ")].filter(Boolean).join(" ")).join("<br>");
}

function sectionOf(model: Model): string {
  const { calls, older = [], properties = {} } = model;
  const rows = new Map<string, { names: string[]; holdings: Holding[] }>();
  const add = (verbs: string, list: string, holdings: readonly Holding[] = []) => {
    const { names = [], holdings: before = [] } = rows.get(verbs) ?? {};
    rows.set(verbs, { names: [...names, ...namesIn(list)], holdings: [...before, ...holdings] });
  };
  for (const [list, behaviour] of Object.entries(calls)) add(verbsOf(behaviour), list, behaviour.holds);
  for (const { upTo, calls } of older)
    for (const [list, behaviour] of Object.entries(calls))
      add(`up to ${upTo}: ${verbsOf(behaviour)}`, list, behaviour.holds);
  for (const [list, { sends }] of Object.entries(properties)) add(`sends (${sends}), when assigned`, list);
  return [...rows]
    .map(([verbs, { names, holdings }], i) => {
      const listed = shorten(names)
        .map((name) => `\`${name}\``)
        .join(", ");
      return `| ${i === 0 ? titleOf(model) : ""} | ${verbs} | ${[listed, ...heldBy(holdings)].join("<br>")} |`;
    })
    .join("\n");
}

test("the table of models is current", async () => {
  const [prose] = readFileSync(page, "utf8").split(MARKER);
  // Rows are long, so padding them would only hide what a change does.
  const table = [
    "<!-- prettier-ignore -->",
    "| Package | Does | Members |",
    "| - | - | - |",
    ...[...PACKAGE_MODELS, ...SDK_MODELS].map(sectionOf),
  ];
  const text = `${prose}${MARKER}\n\n${table.join("\n")}\n`;
  await expect(await format(text, { ...(await resolveConfig(page)), filepath: page })).toMatchFileSnapshot(page);
});
