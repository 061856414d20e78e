// Gives the same random programs to the move analysis and to rustc's borrow checker.

import { spawnSync } from "node:child_process";
import {
  generateProgram,
  KEY_COUNT,
  toTypeScriptFile,
  TYPESCRIPT_PRELUDE,
  type Statement,
} from "../test/support/move-programs.js";
import { parseDiagnostics, Project, tsconfig } from "../test/support/project.js";
import { Random } from "../test/support/random.js";
import { print, timed } from "./measure.mjs";

const COUNT = 1000;
const RUST_PRELUDE = `#![allow(warnings)]
pub struct Key(String);
fn hand(_: Key) {}
fn look(_: &Key) {}
fn fresh() -> Key { Key(String::new()) }
fn flip() -> bool { std::env::args().len() > 1 }
`;

function toRust(statements: Statement[]): string {
  const print = (s: Statement): string => {
    if ("key" in s)
      return { move: `hand(k${s.key});`, look: `look(&k${s.key});`, renew: `k${s.key} = fresh();` }[s.kind];
    if ("first" in s) return `if flip() { ${toRust(s.first)} } else { ${toRust(s.second)} }`;
    if ("cases" in s) throw new Error("Rust has no fall-through.");
    if (!("label" in s)) return s.kind === "return" ? "return;" : "panic!();";
    // `continue` leaves a block around the body, so that it reaches the condition of a do-while too.
    if (!("body" in s)) return `break '${s.label}${s.kind === "continue" ? "_turn" : ""};`;
    const turn = `'${s.label}_turn: { ${toRust(s.body)} };`;
    return `'${s.label}: ${{ block: `{ ${turn} }`, while: `while flip() { ${turn} }`, loop: `loop { ${turn} }`, do: `loop { ${turn} if !flip() { break; } }` }[s.kind]};`;
  };
  return statements.map(print).join(" ");
}

export function rustc(): void {
  const random = new Random(1);
  const programs = Array.from({ length: COUNT }, () => generateProgram(random, true));
  const parameters = Array.from({ length: KEY_COUNT }, (_, key) => `mut k${key}: Key`).join(", ");
  const project = new Project({
    ...Object.fromEntries(
      programs.map((program, index) => [`${index}.ts`, TYPESCRIPT_PRELUDE + toTypeScriptFile(program, "run")]),
    ),
    "all.rs":
      RUST_PRELUDE +
      programs.map((program, index) => `pub fn f${index}(${parameters}) { ${toRust(program)} }`).join("\n"),
    "tsconfig.json": tsconfig({ noEmit: true, allowUnreachableCode: true }),
  });
  const rust = spawnSync("rustc", ["--crate-type=lib", "--emit=metadata", "--error-format=short", "all.rs"], {
    cwd: project.root,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (rust.error) {
    print("rustc", "not installed, so not measured");
    return;
  }
  const firstLine = RUST_PRELUDE.split("\n").length;
  const theirs = new Set(
    Array.from(rust.stderr.matchAll(/^all\.rs:(\d+):\d+: error\[E0382\]/gm), ([, line]) => Number(line) - firstLine),
  );
  const ours = new Set(
    parseDiagnostics(timed(project, [project.bin("tspc")]).stdout).map(({ file }) => parseInt(file)),
  );
  const agreed = programs.filter((_, index) => ours.has(index) === theirs.has(index)).length;
  print("same verdict as rustc", `${agreed} of ${COUNT}; rustc rejects ${theirs.size}`);
}
