// The build copies these into this file, so that installing secretally does not install them.

export { MagicString } from "magic-string";
export { createEsbuildPlugin, createRollupPlugin, createVitePlugin, createWebpackPlugin } from "unplugin";
