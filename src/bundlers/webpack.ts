import { webpackPlugin } from "./hosts/webpack.js";
import { toFactory } from "./options.js";

export = toFactory<{ apply(compiler: object): void }>(webpackPlugin);
