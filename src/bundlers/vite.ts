import { vitePlugin } from "./hosts/vite.js";
import { toFactory } from "./options.js";

export = toFactory<{ name: string }>(vitePlugin);
