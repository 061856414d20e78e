import { Checker } from "../checking/checker.js";
import { moduleOf } from "../checking/modules.js";
import { createVitePlugin } from "../libraries/index.js";
import type { Options } from "../options.js";
import { Builds, rollupHooks, type Parts } from "./builds.js";
import { DevServer, type ViteServer } from "./dev-server.js";

type DefineCacheKey = (keyOf: (module: { id: string }) => false | undefined) => void;

interface VitestContext {
  readonly defineCacheKeyGenerator?: DefineCacheKey;
  readonly experimental_defineCacheKeyGenerator?: DefineCacheKey;
}

interface ViteParts extends Parts {
  readonly server?: DevServer;
}

interface ViteConfig {
  readonly root: string;
  readonly command: string;
  readonly envDir?: string | false;
}

function createParts({ root, command, envDir }: ViteConfig, options: Options): ViteParts {
  const checker = new Checker(root, options);
  const builds = new Builds(checker, [process.cwd(), root, envDir || root]);
  return { checker, builds, ...(command === "serve" ? { server: new DevServer(checker) } : {}) };
}

export function vitePlugin(options: Options): { name: string } {
  // One plugin may serve several configurations, as with vitest's projects or after a restart.
  const byConfig = new WeakMap<object, ViteParts>();
  let latest = createParts({ root: process.cwd(), command: "build" }, options);
  const partsFor = (config: object | undefined): ViteParts => (config && byConfig.get(config)) ?? latest;
  const hooks = {
    ...rollupHooks(({ environment }) => partsFor(environment?.getTopLevelConfig())),
    // Workers are built apart, without the plugins of the page.
    config: () => ({ worker: { plugins: () => [vitePlugin(options)] } }),
    configResolved(config: ViteConfig): void {
      byConfig.set(config, (latest = createParts(config, options)));
    },
    configureServer: (server: ViteServer) => partsFor(server.config).server?.follow(server),
    configureVitest(vitest: VitestContext): void {
      // Its cache on disk goes by a file's own text, and a verdict depends on more.
      const define = vitest.defineCacheKeyGenerator ?? vitest.experimental_defineCacheKeyGenerator;
      define?.(({ id }) => (moduleOf(id) ? false : undefined));
    },
  };
  return createVitePlugin(() => ({ name: "secretally", enforce: "pre", vite: hooks }))(options) as { name: string };
}
