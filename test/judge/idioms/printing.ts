// The ways in which a value ends in output.

import { idioms } from "../idiom.js";

export const printing = [
  ...idioms(["text"], {
    "whole object": `
      const $request = { url: "/", init: { headers: { authorization: $in } } };
      console.log(«$request¦$request.url»);`,
    instance: `
      class $Client {
        constructor(readonly url: string, private readonly token: string) {}
      }
      ---
      const $client = new $Client("/", $in);
      console.info($client«¦.url»);`,
    "error with a field": `
      const $error = Object.assign(new Error("refused"), { config: { token: $in } });
      console.error($error«¦.message»);`,
    Map: `
      const $settings = new Map([["host", "db"], ["token", $in]]);
      console.dir($settings«¦.size»);`,
    table: `
      const $rows = [{ name: "ann", token: $in }];
      console.table($rows.map(({ name, token }) => ({ name«, token¦» })));`,
    "standard output": `
      process.stdout.write(JSON.stringify({ token: $in«¦.length» }) + "\\n");`,
    "piped to standard output": `
      const $source = Readable.from([«$in¦String($in.length)», "\\n"]);
      $source.pipe(process.stdout, { end: false });
      await once($source, "end");`,
    "helper with a rest parameter": `
      const $say = (level: string, ...parts: unknown[]) => console.warn(\`[\${level}]\`, ...parts);
      ---
      $say("warn", "using", $in«¦.length»);`,
    "console.log as a callback": `
      [{ name: "ann", token: $in }].map((login) => login.«token¦name»).forEach(console.log);`,
    "method chosen by level": `
      const $write = (level: "info" | "error", line: string) => console[level](line);
      ---
      const $login = { name: "ann", token: $in };
      $write("error", $login.«token¦name»);`,
    "bound console": `
      const $say = console.error.bind(console, "app:");
      ---
      $say($in«¦.length»);`,
    "child of a reporter": `
      class $Reporter {
        constructor(private readonly fields: object = {}) {}
        child(fields: object) { return new $Reporter({ ...this.fields, ...fields }); }
        say(line: string) { console.log(JSON.stringify({ ...this.fields, line })); }
      }
      ---
      const $root = new $Reporter();
      const $child = $root.child({ token: $in });
      «$child¦$root».say("started");`,
    "registered transport": `
      const $transports: ((entry: { line: string; detail: string }) => void)[] = [];
      const $addTransport = (transport: (typeof $transports)[number]) => void $transports.push(transport);
      $addTransport((entry) => console.log(entry.«detail¦line»));
      ---
      for (const transport of $transports) transport({ line: "started", detail: $in });`,
    "decorator that traces": `
      function $traced(method: (name: string, token: string) => void, _: ClassMethodDecoratorContext) {
        return (...args: [string, string]) => { console.log(args«¦[0]»); method(...args); };
      }
      class $Api {
        @$traced
        signIn(name: string, token: string) {}
      }
      ---
      new $Api().signIn("ann", $in);`,
    "handler of a rejection": `
      await Promise.reject(new Error(«$in¦String($in.length)»)).catch(console.error);`,
    "command line": `
      execFileSync("echo", [«$in¦"deploy"»], { stdio: "inherit", env: { PATH: process.env.PATH, TOKEN: $in } });`,
  }),
  ...idioms(["text", "keeps"], {
    "listener of a module": `
      const $bus = new EventEmitter<{ reloaded: [{ host: string; password: string }] }>();
      const $announce = (config: { host: string; password: string }) => console.log("now", config«¦.host»);
      $bus.on("reloaded", $announce);
      ---
      $bus.emit("reloaded", { host: "db", password: $in });
      $bus.off("reloaded", $announce);`,
    "buffered lines": `
      const $lines: string[] = [];
      const $note = (line: string) => void $lines.push(line);
      const $flush = () => console.log(«$lines.join()¦$lines.length»);
      ---
      $note("token " + $in);
      $flush();`,
  }),
];
