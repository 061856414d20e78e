import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

const LAYERS = [
  "numerals",
  "runtime",
  "fixed",
  "seal",
  "node",
  "guard",
  "analysis",
  "transformer",
  "lsp",
  "language-server",
  "eslint",
  "bundlers",
  "cli",
  "workspace",
  "scan",
  "reloads",
];

/** Lets a layer import only the given layers, `typeOnly` ones for types alone, and only the given packages' values. */
function layer(name, { uses = [], typeOnly = [], packages = "", files = [`src/${name}/**`] }) {
  const upTo = (layers) => `^\\.\\.?/(?:\\.\\./)*(?:${layers.join("|") || "(?!)"})/`;
  const patterns = [
    {
      regex: upTo(LAYERS.filter((other) => ![name, ...uses, ...typeOnly].includes(other))),
      message: "See the layers in docs/architecture.md.",
    },
    { regex: upTo(typeOnly), allowTypeImports: true, message: "Only types may come from that layer." },
    {
      regex: `^(?!\\.${packages && `|${packages}`})`,
      allowTypeImports: name !== "runtime",
      message: "This layer may not load that package.",
    },
  ];
  return { files, rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] } };
}

const host = (packages) => ({ uses: ["analysis"], typeOnly: ["numerals"], packages });

export default defineConfig(
  { ignores: ["**/dist/", ".scratch/", "src/numerals/pure/*.d.ts", "test/fixtures/", "examples/*/mistake/"] },
  js.configs.recommended,
  tseslint.configs.strict,
  { files: ["**/*.{mjs,cjs}"], languageOptions: { globals: { process: "readonly" } } },
  {
    files: ["src/**"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-confusing-void-expression": "off",
      "@typescript-eslint/no-meaningless-void-operator": "off",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", varsIgnorePattern: "^_" }],
      // An `as` says which type is meant; `!` is banned by the strict set.
      "@typescript-eslint/non-nullable-type-assertion-style": "off",
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true, allowBoolean: true }],
      "max-lines": ["error", 300],
    },
  },
  // The rule overlooks that a property with a symbol for a key can be optional.
  { files: ["src/runtime/{budget,wipe}.ts"], rules: { "@typescript-eslint/no-unnecessary-condition": "off" } },
  layer("numerals", {}),
  layer("runtime", { typeOnly: ["numerals"] }),
  layer("fixed", { typeOnly: ["numerals", "runtime"] }),
  layer("seal", { uses: ["runtime"], typeOnly: ["numerals"] }),
  layer("node", { uses: ["runtime", "reloads"], packages: "node:" }),
  layer("reloads", {}),
  layer("scan", { uses: ["analysis", "workspace", "guard", "node"], packages: "node:" }),
  // The guard has a folder `scan` of its own. An import of the layer would be a cycle.
  layer("guard", { uses: ["runtime", "scan"] }),
  layer("analysis", { typeOnly: ["numerals"], packages: "node:" }),
  layer("transformer", host("node:")),
  layer("lsp", host("")),
  layer("eslint", host("typescript$")),
  layer("cli", { ...host("node:|jsonc-parser$"), uses: ["analysis", "workspace", "language-server", "scan"] }),
  layer("workspace", host("node:|jsonc-parser$")),
  layer("language-server", { ...host("node:|vscode-"), uses: ["analysis", "workspace"] }),
  layer("bundlers", { ...host("node:|unplugin$|magic-string$"), uses: ["analysis", "workspace", "scan", "reloads"] }),
  layer("index", { uses: ["runtime"], typeOnly: ["numerals"], files: ["src/index.ts"] }),
);
