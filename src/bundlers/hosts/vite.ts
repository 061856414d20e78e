import { Checker } from "../checking/checker.js";
import { moduleOf } from "../checking/modules.js";
import { createVitePlugin } from "../libraries/index.js";
import type { Options } from "../options.js";
import { Builds, rollupHooks } from "./builds.js";
import { DevServer, type ViteServer } from "./dev-server.js";

type DefineCacheKey = (keyOf: (module: { id: string }) => false | undefined) => void;

interface VitestContext {
  readonly defineCacheKeyGenerator?: DefineCacheKey;
  readonly experimental_defineCacheKeyGenerator?: DefineCacheKey;
}

export function vitePlugin(options: Options): { name: string } {
  const partsFor = (root: string, command: string): { checker: Checker; builds: Builds; server?: DevServer } => {
    const checker = new Checker(root, options);
    return { checker, builds: new Builds(checker), ...(command === "serve" ? { server: new DevServer(checker) } : {}) };
  };
  let parts = partsFor(process.cwd(), "build");
  const hooks = {
    ...rollupHooks(() => parts),
    // Workers are built apart, without the plugins of the page.
    config: () => ({ worker: { plugins: () => [vitePlugin(options)] } }),
    configResolved({ root, command }: { root: string; command: string }): void {
      parts = partsFor(root, command);
    },
    configureServer: (server: ViteServer) => parts.server?.follow(server),
    configureVitest(vitest: VitestContext): void {
      // Its cache on disk goes by a file's own text, and a verdict depends on more.
      const define = vitest.defineCacheKeyGenerator ?? vitest.experimental_defineCacheKeyGenerator;
      define?.(({ id }) => (moduleOf(id) ? false : undefined));
    },
  };
  return createVitePlugin(() => ({ name: "secretally", enforce: "pre", vite: hooks }))(options) as { name: string };
}
