import { isRecord } from "../analysis/findings/options.js";

export interface Options {
  /** A tsconfig or its folder, from the bundler's root. Without it, each file goes by the nearest one that has it. */
  readonly tsconfig?: string | undefined;
}

export interface Factory<Plugin> {
  (options?: Options): Plugin;
  /** For code that was compiled from `import` to `require`. */
  readonly default: Factory<Plugin>;
}

function checkOptions(options: unknown): void {
  if (!isRecord(options)) throw new TypeError(`secretally takes an object, such as { tsconfig: "tsconfig.app.json" }.`);
  const { tsconfig, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) {
    throw new TypeError(
      `secretally has no option "${unknown}", only "tsconfig". Options for the checks go in the tsconfig's plugin entry.`,
    );
  }
  if (tsconfig !== undefined && (typeof tsconfig !== "string" || !tsconfig))
    throw new TypeError(`secretally's option "tsconfig" must be a path.`);
}

export function toFactory<Plugin>(create: (options: Options) => Plugin): Factory<Plugin> {
  // No arrow, since users of webpack are in the habit of writing `new`.
  function secretally(options: Options = {}): Plugin {
    checkOptions(options);
    return create(options);
  }
  return Object.assign(secretally, { default: secretally as Factory<Plugin> });
}
