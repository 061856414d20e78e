// Random programs in which a secret's type takes a long way to the one place that misuses it.

import type { Random } from "./random.js";

/** Ways to get from the expression `from` to a variable `to`, in one module. */
const STEPS: ((from: string, to: string) => string)[] = [
  (from, to) => `const ${to} = ${from};`,
  (from, to) => `let ${to}Late;\n${to}Late = ${from};\nconst ${to} = ${to}Late;`,
  (from, to) => `let ${to}If;\nif (Math.random()) ${to}If = ${from};\nconst ${to} = ${to}If!;`,
  (from, to) => `let ${to}Pair;\n[${to}Pair] = [${from}];\nconst ${to} = ${to}Pair;`,
  (from, to) => `let ${to}Side;\nconst ${to}Other = ((${to}Side = ${from}), 0);\nconst ${to} = ${to}Side;`,
  (from, to) => `let ${to}Spot;\n((): void => { ${to}Spot = ${from}; })();\nconst ${to} = ${to}Spot;`,
  (from, to) => `const ${to}List = [];\n${to}List.push(${from});\nconst ${to} = ${to}List[0];`,
  (from, to) => `{ var ${to} = ${from}; }`,
  (from, to) => `for (var ${to} = ${from}; ; ) break;`,
  (from, to) => `const { inner: ${to} } = { inner: ${from} };`,
  (from, to) => `const ${to}Kept = ${from};\nfunction ${to}Get() { return ${to}Kept; }\nconst ${to} = ${to}Get();`,
  (from, to) => `function ${to}Fn() {}\n${to}Fn.key = ${from};\nconst ${to} = ${to}Fn.key;`,
  (from, to) => `class ${to}Box { key = ${from}; }\nconst ${to} = new ${to}Box().key;`,
  (from, to) =>
    `namespace ${to}Space { export const inner = ${from}; }\nimport ${to}Alias = ${to}Space.inner;\nconst ${to} = ${to}Alias;`,
  (from, to) =>
    `const ${to}Model = ${from};\ndeclare function ${to}Assert(value: unknown): asserts value is typeof ${to}Model;\n` +
    `declare const ${to}Raw: unknown;\n${to}Assert(${to}Raw);\nconst ${to} = ${to}Raw;`,
  (from, to) =>
    `const ${to}Model = ${from};\ndeclare function ${to}Is(value: unknown): value is typeof ${to}Model;\n` +
    `declare const ${to}Raw: unknown;\nconst ${to}Ok = ${to}Is(${to}Raw);\nif (!${to}Ok) throw 0;\nconst ${to} = ${to}Raw;`,
];

/** Ways to export `name`, and to get it back as `key` from the module `path`. */
const CROSSINGS: ((name: string, path: string) => [exported: string, imported: string])[] = [
  (name, path) => [`export { ${name} as out };`, `import { out as key } from "${path}";`],
  (name, path) => [`export { ${name} as "a b" };`, `import { "a b" as key } from "${path}";`],
  (name, path) => [`export default ${name};`, `import key from "${path}";`],
  (name, path) => [`export default ${name};`, `import { default as key } from "${path}";`],
  (name, path) => [`export const out = ${name};`, `import * as all from "${path}";\nconst key = all.out;`],
  (name, path) => [`export const out = ${name};`, `const key = (await import(\`${path}\`)).out;`],
  (name, path) => [`export const out = ${name};`, `const { out: key } = await import(/* lazy */ '${path}');`],
  (name, path) => [`export const out = ${name};`, `declare const key: typeof import("${path}").out;`],
];

const HEADERS = [
  "",
  "// Where the key comes from\n/* eslint-disable */\n",
  "const quote = /[\"'`]/;\n",
  "const text = `${{ a: `from '` }.a} import \"`;\n",
];

const ORIGINS = [
  `import { RTSecret } from "secretally";\nconst key = RTSecret.new("material", 9);`,
  'const key = (await import(`secretally`)).RTSecret.new("material", 9);',
  `declare const key: import("secretally").RTSecret<string, 9>;`,
];

const misuseOf = (name: string) =>
  `export const header = "Bearer " + ${name}; //~ mask-as-value\n${name}.exposeSecret((value) => value); //~ secret-escapes\n`;

/** The modules of one program, in `folder`. */
export function generateChain(random: Random, folder: string) {
  const files: Record<string, string> = {};
  let opening = random.pick(ORIGINS);
  for (let index = 0, last = random.below(3); index <= last; index++) {
    let name = "key";
    const steps = Array.from({ length: random.below(3) }, (_, step) => random.pick(STEPS)(name, (name = `v${step}`)));
    const [exported, imported] = random.pick(CROSSINGS)(name, `./${index}.js`);
    const ending = index === last ? misuseOf(name) : exported;
    files[`${folder}/${index}.ts`] = [random.pick(HEADERS) + opening, ...steps, ending, "/* the end */"].join("\n");
    opening = imported;
  }
  return files;
}

const USE_GLOBAL = `declare const key: Key;\n${misuseOf("key")}`;
const KEY = `import("secretally").RTSecret<string, 9>`;

/** Programs whose types travel without an import, or from CommonJS. Each needs a project of its own. */
export const ODD_WAYS: Record<string, Record<string, string>> = {
  "a global JSDoc typedef": { "types.cjs": `/** @typedef {${KEY}} Key */\n`, "main.ts": USE_GLOBAL },
  "a global declaration": { "types.d.ts": `type Key = ${KEY};\n`, "main.ts": USE_GLOBAL },
  "a JSDoc import": {
    "types.js": `/** @import { RTSecret } from "secretally" */\n/** @typedef {RTSecret<string, 9>} Key */\nexport {};\n`,
    "main.ts": `import type { Key } from "./types.js";\n${USE_GLOBAL}`,
  },
  "a UMD global": {
    "types.d.ts": `export type Key = ${KEY};\nexport as namespace Keys;\n`,
    "main.ts": `declare const key: Keys.Key;\n${misuseOf("key")}`,
  },
  "the default export of CommonJS": {
    "keys.cts": `export declare const key: ${KEY};\n`,
    "main.ts": `import { default as keys } from "./keys.cjs";\n${misuseOf("keys.key")}`,
  },
  "a second copy of a package": Object.fromEntries([
    ...["a", "b"].flatMap((folder) => [
      [`${folder}/node_modules/keys/package.json`, `{ "name": "keys", "version": "1.0.0", "type": "module" }`],
      [`${folder}/node_modules/keys/index.d.ts`, `export declare const key: ${KEY};\n`],
      [`${folder}/main.ts`, `import { key } from "keys";\n${misuseOf("key")}`],
    ]),
  ]),
};
