const range = <Item>(count: number, make: (index: number) => Item) =>
  Array.from({ length: count }, (_, index) => make(index));

const PRELUDE = `import { RTSecret, Secret, type Add } from "secretally";
declare const token: RTSecret<string, 100>;
declare function sign(payload: string, key: string): string;
declare function flip(): boolean;
declare function fresh(): Secret<string, 2>;
`;

/** One scope of about this many statements, with a leak in its last. */
export function longFunction(statements: number) {
  const group = (i: number) => `  const key${i} = fresh();
  const text${i}: string = text${i - 1} + "x";
  if (flip()) key${i}.exposeSecret((k) => sign(text${i}, k));
  else sign("a", text${i});
  while (flip()) flip();`;
  const groups = Math.floor(statements / 5);
  return `${PRELUDE}token.exposeSecret((text0) => {\n${range(groups, (i) => group(i + 1)).join("\n")}\n  return text${groups};\n});\n`;
}

/** A secret that passes down this many helpers, the last of which logs it. */
export function helperChain(length: number) {
  const helpers = range(
    length,
    (i) => `function helper${i}(value: string): void { ${i + 1 < length ? `helper${i + 1}` : "console.log"}(value); }`,
  );
  return `${PRELUDE}token.exposeSecret((t) => helper0(t));\n${helpers.join("\n")}\n`;
}

/** Layers that each may add the secret under one more key, so that each doubles the shapes that the last one gets. */
export function layers(count: number) {
  const layer = (i: number) =>
    `function layer${i}(o: Options): void { if (flip()) layer${i + 1}({ ...o, p${i}: o.token }); else layer${i + 1}(o); }`;
  return `${PRELUDE}type Options = Record<string, unknown>;
layer0({ token: token.handOver() });
${range(count, layer).join("\n")}
function layer${count}(o: Options): void { console.log(o.token); }
`;
}

/** Functions in a ring, each of which calls both its neighbours. The last also logs the secret. */
export function mutualRecursion(count: number) {
  const step = (i: number) => `function step${i}(value: string): string {
  ${i === count - 1 ? "console.log(value);" : "if (flip()) return value;"}
  return flip() ? step${(i + 1) % count}(value.trim()) : step${(i + count - 1) % count}(value);
}`;
  return `${PRELUDE}token.exposeSecret((t) => step0(t).length);\n${range(count, step).join("\n")}\n`;
}

export function deepNesting(depth: number) {
  return `${PRELUDE}token.exposeSecret((t) => {\n${"if (flip()) ".repeat(depth)}sign("a", t);\n});\n`;
}

export function nestedFinally(depth: number) {
  return `${PRELUDE}token.exposeSecret((t) => {\n${"try { if (flip()) return; } finally { ".repeat(depth)}sign("a", t);${" }".repeat(depth)}\n});\n`;
}

export function unionSum(members: number) {
  return `${PRELUDE}type Many = ${range(members, String).join(" | ")};\nexport type Sums = Add<Many, Many>;\n`;
}

/**
 * A service whose settings go down through this many handlers, and whose client's error comes back up through them.
 * The allowance for following holders exactly does not last to the end.
 */
export function service(count: number) {
  const handler = (i: number) => `async function handler${i}(settings: Settings): Promise<string> {
  const own = { ...settings, step: { name: "${i}", retries: settings.retries } };
  try { return await handler${i + 1}(own); } catch (error) { throw new Failure(error); }
}`;
  return `import got from "got";
${PRELUDE}interface Settings { token: string; host: string; retries: number }
class Failure extends Error { constructor(readonly reason: unknown) { super("failed"); } }
export async function main() {
  try {
    await handler0({ token: token.handOver(), host: "a", retries: 1 });
  } catch (error) {
    console.error(error); //~ secret-logged
    console.error((error as Failure).name);
  }
}
${range(count, handler).join("\n")}
async function handler${count}(settings: Settings): Promise<string> {
  const hooks: ((text: string) => void)[] = [];
  const add = (hook: (text: string) => void) => hooks.push(hook);
  add((text) => console.log(text)); //~ secret-logged
  for (const hook of hooks) hook(settings.token);
  console.log(settings); //~ secret-logged
  console.log(settings.host, settings.retries);
  return (await got(settings.host, { headers: { authorization: settings.token } })).body;
}
`;
}
