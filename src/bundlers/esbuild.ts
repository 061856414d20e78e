import { esbuildPlugin } from "./hosts/esbuild.js";
import { toFactory } from "./options.js";

export = toFactory<{ name: string; setup(build: object): void | Promise<void> }>(esbuildPlugin);
