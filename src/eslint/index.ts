import type { ESLint, Linter } from "eslint";
import { DIAGNOSTIC_NAMES } from "../analysis/findings/findings.js";
import { VERSION } from "../manifest/version.js";
import { ruleFor } from "./rule.js";

const recommended: Linter.Config = {
  name: "secretally/recommended",
  files: ["**/*.ts", "**/*.tsx", "**/*.mts", "**/*.cts"],
  rules: Object.fromEntries(
    DIAGNOSTIC_NAMES.map((name) => [`secretally/${name}`, name === "unsafe-channel" ? "warn" : "error"]),
  ),
};

const plugin: ESLint.Plugin & { configs: { recommended: Linter.Config } } = {
  meta: { name: "secretally", version: VERSION },
  // typescript-eslint types its rules over its own tree, which ESLint's declarations do not know.
  rules: Object.fromEntries(DIAGNOSTIC_NAMES.map((name) => [name, ruleFor(name)])) as unknown as ESLint.Plugin["rules"],
  configs: { recommended },
};
recommended.plugins = { secretally: plugin };

export = plugin;
