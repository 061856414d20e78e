import { dirname } from "node:path";
import type * as fs from "typescript-7/fs" with { "resolution-mode": "import" };
import type { api, Native } from "../../analysis/compiler/native.js";
import { baseAmong, NO_FILES, type ConfigParser, type Json, type Meaning } from "./parser.js";

export type NativeFiles = typeof fs;

export class NativeParser implements ConfigParser {
  /** A process of its own, started only for `extends`: the main one would be slow if it reported each file it reads. */
  private observed: api.API | undefined;
  private filesRead: string[] = [];

  constructor(
    private readonly native: Native,
    private readonly files: NativeFiles,
  ) {}

  toJson(path: string, text: string): ReturnType<ConfigParser["toJson"]> {
    const { config, error } = this.native.client.parseConfigFileTextToJson(path, text);
    return { json: config, error: error && { offset: error.pos, message: error.text } };
  }

  interpret(path: string, json: Json): Meaning {
    const parsed = this.native.client.parseJsonConfigFileContent(json, { configFileName: path });
    return { ...parsed, options: { ...parsed.options } };
  }

  findBase(path: string, name: string): string | undefined {
    this.observed ??= this.observe();
    this.filesRead = [];
    this.observed.parseJsonConfigFileContent({ ...NO_FILES, extends: name }, { configDirectory: dirname(path) });
    return baseAmong(this.filesRead);
  }

  close(): void {
    this.observed?.close();
  }

  private observe(): api.API {
    const { serverFS } = this.files;
    const callbacks: fs.FileSystemCallbacks = {
      directoryExists: serverFS.useOS,
      fileExists: serverFS.useOS,
      getAccessibleEntries: serverFS.useOS,
      realpath: serverFS.useOS,
      stat: serverFS.useOS,
      writeFile: serverFS.error,
      removeFile: serverFS.error,
      readFile: (fileName) => {
        this.filesRead.push(fileName);
        return serverFS.useOS;
      },
    };
    return new this.native.sync.API({ cwd: process.cwd(), fs: callbacks });
  }
}
