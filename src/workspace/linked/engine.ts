// Built declarations have no bodies, so a secret would be lost in a workspace's package. The analysis therefore gets a
// second program, in which each such file only passes on its source. TypeScript's own errors stay those of the first.

import { posix } from "node:path";
import type { SourceFile } from "../../analysis/compiler/compiler.js";
import type { Finding } from "../../analysis/findings/findings.js";
import type { Context } from "../../analysis/program/context.js";
import type { Change } from "../disk.js";
import type { Engine } from "../engines/engine.js";
import type { Project } from "../project.js";
import { Texts } from "../texts.js";
import type { ConfigParser } from "../tsconfig/parser.js";
import { readConfig, type Config, type ReadFile } from "../tsconfig/read.js";
import { Links, type Link } from "./links.js";
import { lossesIn, valuesExportedBy, type KnownLink } from "./losses.js";
import { forwardingText, originOf } from "./sources.js";

/** A tsconfig in memory: a project's own, with references to the packages. */
interface Twin {
  readonly config: Config;
  readonly references: ReadonlySet<string>;
}

interface Opened {
  /** What it was made from. */
  readonly parts: readonly [Project, Project];
  readonly project: Project;
}

/** The second program's context, as the project's own. */
function contextFor(real: Project, { cx, configPath: twinPath }: Project): Context {
  const rank = ({ fileName }: SourceFile): number => Number(fileName !== real.configPath);
  const compiler = {
    ...cx.compiler,
    isOwn: (fileName: string) => real.cx.compiler.isOwn(fileName),
    configFiles: () =>
      cx.compiler
        .configFiles()
        .filter(({ fileName }) => fileName !== twinPath)
        .sort((a, b) => rank(a) - rank(b)),
  };
  return { ...cx, compiler, caches: [] };
}

export class LinkingEngine implements Engine {
  readonly parser: ConfigParser;
  private readonly real: Engine;
  private second: Engine | undefined;
  private readonly secondTexts = new Texts();
  /** The texts that only the second engine sees. */
  private readonly madeUp = new Map<string, string>();
  private readonly links = new Links();
  private readonly known = new Map<string, KnownLink>();
  private readonly twins = new Map<string, Twin>();
  private readonly opened = new Map<string, Opened>();
  private count = 0;

  constructor(
    private readonly start: (texts: Texts) => Engine,
    private readonly texts: Texts,
    private readonly read: ReadFile,
  ) {
    this.real = start(texts);
    this.parser = this.real.parser;
  }

  parseSource(fileName: string, text: string): ReturnType<Engine["parseSource"]> {
    return this.real.parseSource(fileName, text);
  }

  rootsOf(config: Config): ReadonlySet<string> {
    return this.real.rootsOf(config);
  }

  open(config: Config): Project {
    const real = this.real.open(config);
    const twin = this.twins.get(config.path);
    let current = twin ? this.secondEngine().open(twin.config) : real;
    const last = this.opened.get(config.path);
    if (last?.parts[0] === real && last.parts[1] === current) return last.project;
    // A package's source may import further packages.
    const met = new Map(this.learn(real).map((link) => [link.fileName, link]));
    for (let size = -1; size < met.size;) {
      size = met.size;
      current = this.withSources(config, [...met.values()]) ?? real;
      if (current !== real) for (const link of this.learn(current)) met.set(link.fileName, link);
    }
    const project = met.size ? this.join(real, current, [...met.values()]) : real;
    this.opened.set(config.path, { parts: [real, current], project });
    return project;
  }

  notice(fileName: string, change: Change): void {
    this.real.notice(fileName, change);
    // A new build may have other exports, and a new file may be a source that was missing.
    for (const link of this.known.values()) {
      const isStale =
        link.fileName === fileName || (change !== "changed" && fileName.startsWith(`${link.package.folder}/`));
      if (isStale) this.forget(link);
    }
    this.copyTexts();
    this.second?.notice(fileName, change);
  }

  release(configPath: string): void {
    this.real.release(configPath);
    this.opened.delete(configPath);
    this.dropTwin(configPath);
  }

  close(): void {
    this.real.close();
    this.second?.close();
  }

  private learn({ cx }: Project): KnownLink[] {
    const describe = (link: Link): KnownLink => {
      const origin = originOf(link, this.real, this.read);
      const known = { ...link, origin, exported: origin ? valuesExportedBy(cx, link.fileName) : [] };
      if (origin) this.madeUp.set(link.fileName, forwardingText(link, origin, cx.compiler.textOf(link.fileName)));
      this.known.set(link.fileName, known);
      return known;
    };
    return this.links.in(cx).map((link) => this.known.get(link.fileName) ?? describe(link));
  }

  private forget({ fileName }: Link): void {
    this.known.delete(fileName);
    this.madeUp.delete(fileName);
    this.opened.clear();
  }

  /** The project in the second engine, if any of the links has a source. */
  private withSources(config: Config, links: readonly KnownLink[]): Project | undefined {
    const origins = links.flatMap(({ origin }) => origin ?? []);
    if (!origins.length) {
      this.dropTwin(config.path);
      return undefined;
    }
    const wanted = origins.flatMap(({ configPath }) => (configPath && configPath !== config.path ? configPath : []));
    let twin = this.twins.get(config.path);
    if (!twin || wanted.some((path) => !twin?.references.has(path)))
      twin = this.createTwin(config, new Set([...(twin?.references ?? config.references), ...wanted]));
    return this.secondEngine().open(twin.config);
  }

  /** An engine never sees a tsconfig change, so each has a new name. */
  private createTwin({ path }: Config, references: ReadonlySet<string>): Twin {
    this.dropTwin(path);
    const twinPath = posix.join(posix.dirname(path), `tsconfig.secretally-linked-${++this.count}.json`);
    const json = {
      extends: path,
      compilerOptions: { disableSourceOfProjectReferenceRedirect: false },
      references: Array.from(references, (target) => ({ path: target })),
    };
    this.madeUp.set(twinPath, JSON.stringify(json));
    const { parser } = this.secondEngine();
    const twin = { config: readConfig(parser, twinPath, (name) => this.secondTexts.read(name)), references };
    this.twins.set(path, twin);
    return twin;
  }

  private dropTwin(configPath: string): void {
    const twinPath = this.twins.get(configPath)?.config.path;
    if (!twinPath) return;
    this.second?.release(twinPath);
    this.madeUp.delete(twinPath);
    this.twins.delete(configPath);
  }

  private secondEngine(): Engine {
    this.copyTexts();
    return (this.second ??= this.start(this.secondTexts));
  }

  private copyTexts(): void {
    const { unsaved } = this.secondTexts;
    const wanted = new Map([...this.texts.unsaved, ...this.madeUp]);
    for (const fileName of new Set([...unsaved.keys(), ...wanted.keys()])) {
      const text = wanted.get(fileName);
      if (text === unsaved.get(fileName)) continue;
      if (text === undefined) unsaved.delete(fileName);
      else unsaved.set(fileName, text);
      this.second?.notice(fileName, "changed");
    }
  }

  private join(real: Project, current: Project, links: readonly KnownLink[]): Project {
    const cx = current === real ? real.cx : contextFor(real, current);
    let losses: Finding[] | undefined;
    return {
      ...real,
      cx,
      linkedPackages: [...new Set(links.flatMap((link) => (link.origin ? link.package.name : [])))],
      losses: () => (losses ??= lossesIn(cx, this.links, links)),
    };
  }
}
