import { rollupPlugin } from "./hosts/rollup.js";
import { toFactory } from "./options.js";

export = toFactory<{ name: string }>(rollupPlugin);
