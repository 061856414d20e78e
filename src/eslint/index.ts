import type { ESLint, Linter } from "eslint";
import { DIAGNOSTIC_NAMES } from "../analysis/findings/findings.js";
import { severityOf } from "../analysis/findings/options.js";
import { VERSION } from "../manifest/version.js";
import { ruleFor } from "./rule.js";

/** `untrusted-call` is on in both, but the analysis looks for it only where a setting or the tsconfig asks. */
function configNamed(name: "recommended" | "strict"): Linter.Config {
  const options = { rules: {}, strict: name === "strict" };
  return {
    name: `secretally/${name}`,
    files: ["**/*.ts", "**/*.tsx", "**/*.mts", "**/*.cts"],
    rules: Object.fromEntries(
      DIAGNOSTIC_NAMES.map((rule) => [
        `secretally/${rule}`,
        severityOf(options, rule) === "warning" ? "warn" : "error",
      ]),
    ),
    ...(options.strict ? { settings: { secretally: { strict: true } } } : {}),
  };
}

const configs = { recommended: configNamed("recommended"), strict: configNamed("strict") };

const plugin: ESLint.Plugin & { configs: Record<"recommended" | "strict", Linter.Config> } = {
  meta: { name: "secretally", version: VERSION },
  // typescript-eslint types its rules over its own tree, which ESLint's declarations do not know.
  rules: Object.fromEntries(DIAGNOSTIC_NAMES.map((name) => [name, ruleFor(name)])) as unknown as ESLint.Plugin["rules"],
  configs,
};
for (const config of Object.values(configs)) config.plugins = { secretally: plugin };

export = plugin;
