import type ts from "typescript";
import type { TypeScript } from "../../analysis/compiler/classic.js";
import { isInstalled } from "../../analysis/compiler/paths.js";
import type { Change } from "../disk.js";
import type { Texts } from "../texts.js";

interface Entries {
  readonly files: string[];
  readonly directories: string[];
}

/** What TypeScript 5.5 to 6 have but do not declare: `readDirectory` for any file system. */
interface Internals {
  matchFiles(
    path: string,
    extensions: readonly string[] | undefined,
    excludes: readonly string[] | undefined,
    includes: readonly string[] | undefined,
    isCaseSensitive: boolean,
    currentFolder: string,
    depth: number | undefined,
    entriesIn: (folder: string) => Entries,
    realpath: (path: string) => string,
  ): string[];
}

function entriesIn(folder: string, fileNames: readonly string[]): Entries {
  const prefix = folder.endsWith("/") ? folder : `${folder}/`;
  const paths = fileNames.filter((name) => name.startsWith(prefix)).map((name) => name.slice(prefix.length).split("/"));
  const firstParts = (some: string[][]): string[] => [...new Set(some.flatMap((parts) => parts.slice(0, 1)))];
  return {
    files: firstParts(paths.filter((parts) => parts.length === 1)),
    directories: firstParts(paths.filter((parts) => parts.length > 1)),
  };
}

function remembered<Value>(answers: Map<string, Value>, key: string, ask: () => Value): Value {
  if (!answers.has(key)) answers.set(key, ask());
  return answers.get(key) as Value;
}

/** The trees of installed files, by compiler. Both engines of a linked workspace need nearly all of them. */
const installedTrees = new WeakMap<TypeScript, Map<string, WeakRef<ts.SourceFile>>>();

/** What TypeScript 5 and 6 have read and parsed, kept from one program to the next and shared between projects. */
export class ClassicFiles {
  /** For each file, a tree for each set of options that parses or binds it differently. */
  private readonly trees = new Map<string, Map<string, ts.SourceFile | undefined>>();
  private readonly existing = new Map<string, boolean>();
  private readonly manifests = new Map<string, string | undefined>();
  readonly system: Pick<ts.System, "fileExists" | "directoryExists" | "readFile" | "readDirectory">;

  constructor(
    private readonly typescript: TypeScript,
    { unsaved }: Texts,
  ) {
    const { sys } = typescript;
    this.system = {
      fileExists: (path) => unsaved.has(path) || remembered(this.existing, path, () => sys.fileExists(path)),
      directoryExists: (path) =>
        remembered(this.existing, `${path}/`, () => sys.directoryExists(path)) ||
        [...unsaved.keys()].some((fileName) => fileName.startsWith(`${path}/`)),
      readDirectory: (path, extensions, excludes, includes, depth) => {
        const saved = sys.readDirectory(path, extensions, excludes, includes, depth);
        const unborn = [...unsaved.keys()].filter((fileName) => !sys.fileExists(fileName));
        if (!unborn.length) return saved;
        const matches = (typescript as TypeScript & Internals).matchFiles(
          path,
          extensions,
          excludes,
          includes,
          sys.useCaseSensitiveFileNames,
          sys.getCurrentDirectory(),
          depth,
          (folder) => entriesIn(folder, unborn),
          (same) => same,
        );
        return [...saved, ...matches];
      },
      readFile: (path) =>
        unsaved.get(path) ??
        (path.endsWith("/package.json")
          ? remembered(this.manifests, path, () => sys.readFile(path))
          : sys.readFile(path)),
    };
  }

  forget(fileName: string, change: Change): void {
    this.trees.delete(fileName);
    if (change !== "changed") this.existing.clear();
  }

  hostFor(options: ts.CompilerOptions): ts.CompilerHost {
    const { typescript } = this;
    const settings = typescript.createDocumentRegistry().getKeyForCompilationSettings(options);
    const host = Object.assign(typescript.createCompilerHost(options), this.system, {
      // As in an editor, referenced projects are read from source, so that they need not have been built.
      useSourceOfProjectReferenceRedirect: () => true,
      jsDocParsingMode: typescript.JSDocParsingMode.ParseForTypeErrors,
    });
    const parse = host.getSourceFile.bind(host);
    host.getSourceFile = (fileName, how, onError) => {
      const trees = remembered(this.trees, fileName, () => new Map<string, ts.SourceFile | undefined>());
      const format = typeof how === "object" ? how.impliedNodeFormat : undefined;
      // A tsconfig is parsed as JSON of another kind than a module that is imported.
      const key = `${settings} ${String(format)} ${typeof how === "object" ? how.languageVersion : how}`;
      return remembered(trees, key, () => this.sharedTree(fileName, key, () => parse(fileName, how, onError)));
    };
    return host;
  }

  private sharedTree(fileName: string, key: string, parse: () => ts.SourceFile | undefined): ts.SourceFile | undefined {
    if (!isInstalled(fileName)) return parse();
    const trees = installedTrees.get(this.typescript) ?? new Map<string, WeakRef<ts.SourceFile>>();
    installedTrees.set(this.typescript, trees);
    const known = trees.get(`${fileName} ${key}`)?.deref();
    if (known && known.text === this.system.readFile(fileName)) return known;
    const tree = parse();
    if (tree) trees.set(`${fileName} ${key}`, new WeakRef(tree));
    return tree;
  }
}
