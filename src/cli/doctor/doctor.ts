import { CannotRun } from "../../workspace/errors.js";
import { addCommand } from "../../workspace/package-manager.js";
import { findInstalled, findUp } from "../../workspace/packages.js";
import { formatLocation } from "../formats/pretty.js";
import { paint, print } from "../output.js";
import { EXTENSIONS, find } from "../toolchain/settings.js";
import { targetsOf, underHeading, useTarget } from "../toolchain/targets.js";
import type { Toolchain } from "../toolchain/toolchain.js";
import { notesOnSix } from "../toolchain/typescript-6.js";
import { buildLayer, testLayers } from "./build.js";
import { editorLayer } from "./editor.js";
import type { Layer } from "./layer.js";
import { Survey } from "./survey.js";

function eslintLayer({ folder, settings }: Toolchain): Layer {
  const path = EXTENSIONS.map((extension) => findUp(folder, `eslint.config.${extension}`)).find(Boolean);
  const isUsed =
    !!path && !!settings && find([settings.exportsOf(path)], ({ module }) => module === "secretally/eslint").length > 0;
  return {
    name: "ESLint",
    isOptional: true,
    detail: "The config uses secretally/eslint.",
    problems: isUsed ? [] : ["No config uses secretally/eslint. It is optional."],
  };
}

async function guardLayer(toolchain: Toolchain, survey: Survey): Promise<Layer> {
  const { guards, failure } = await survey.of(toolchain.projectsOf());
  const problem = failure
    ? `Cannot tell whether guard() is called. ${failure}`
    : "No code calls guard() of secretally/guard, which masks secrets in output, whoever prints them. It is optional.";
  return {
    name: "Guard",
    isOptional: true,
    detail: `guard() is called at ${guards.slice(0, 3).map(formatLocation).join(", ")}${guards.length > 3 ? " and elsewhere" : ""}.`,
    problems: guards.length ? [] : [problem],
  };
}

async function layersOf(toolchain: Toolchain): Promise<Layer[]> {
  const { folder, typescript, engine } = toolchain;
  const absent = findInstalled(folder, "secretally")
    ? []
    : [`secretally is not installed in this project. Run \`${addCommand(folder, "secretally")}\`.`];
  const runtime = {
    name: "Runtime",
    problems: absent,
    detail: "Exposures are counted, and values redacted and wiped.",
  };
  if (!typescript || typescript.major * 100 + typescript.minor < 505) {
    const cause = typescript ? `TypeScript ${typescript.version} is older than 5.5.` : "TypeScript is not installed.";
    return [
      runtime,
      {
        name: "Types",
        detail: "",
        problems: [`${cause} Run \`${addCommand(folder, "-D typescript@6 ts-patch@4")}\`.`],
      },
    ];
  }
  const types = {
    name: "Types",
    problems: absent,
    detail: `TypeScript ${typescript.version} refuses an exposure past the limit.`,
  };
  if (engine instanceof CannotRun) return [runtime, types, { name: "Build", detail: "", problems: [engine.message] }];
  const survey = new Survey();
  return [
    runtime,
    { ...types, detail: [types.detail, ...notesOnSix(folder)].join("\n") },
    await buildLayer(toolchain, survey),
    editorLayer(toolchain),
    ...(await testLayers(toolchain, survey)),
    eslintLayer(toolchain),
    await guardLayer(toolchain, survey),
  ];
}

function rowOf({ name, problems, detail, isOptional }: Layer): string {
  const state = problems.length ? paint(isOptional ? "yellow" : "red", "inactive") : paint("green", "active  ");
  return `${name.padEnd(8)} ${state}  ${(problems.length ? problems : detail.split("\n")).join(`\n${" ".repeat(19)}`)}`;
}

export async function doctor(project: string | undefined): Promise<number> {
  const reports: string[] = [];
  let status = 0;
  for (const target of await targetsOf(project)) {
    const layers = await useTarget(target, layersOf);
    reports.push(underHeading(target, layers.map(rowOf).join("\n")));
    if (layers.some(({ problems, isOptional }) => problems.length && !isOptional)) status = 1;
  }
  await print(reports.join("\n\n"));
  return status;
}
