// Helpers that work on any object. Most merge its properties, so their near miss reads another object.

import { idioms } from "../idiom.js";

export const generic = idioms(["text"], {
  "recursive merge": `
    function $merge(target: any, source: any): any {
      for (const name of Object.keys(source)) {
        target[name] = typeof source[name] === "object" ? $merge(target[name] ?? {}, source[name]) : source[name];
      }
      return target;
    }
    ---
    const $closed = $merge({ db: { port: 1 } }, { db: { password: $in } });
    const $open = $merge({ db: { port: 1 } }, { db: { password: "none" } });
    const $out: string = «$closed¦$open».db.password;`,
  "merge in place": `
    function $extend(target: any, ...sources: any[]) {
      for (const source of sources) {
        for (const name in source) {
          if (typeof target[name] === "object") $extend(target[name], source[name]);
          else target[name] = source[name];
        }
      }
    }
    ---
    const $defaults = { db: { password: "none" } };
    const $config = { db: { password: "" } };
    $extend($config, $defaults, { db: { password: $in } });
    const $out = «$config¦$defaults».db.password;`,
  "recursive clone": `
    function $clone<T>(item: T): T {
      if (Array.isArray(item)) return item.map($clone) as T;
      if (typeof item !== "object" || !item) return item;
      const copy: any = {};
      for (const [name, part] of Object.entries(item)) copy[name] = $clone(part);
      return copy;
    }
    ---
    const $closed = $clone({ rules: [{ token: $in }] });
    const $open = $clone({ rules: [{ token: "none" }] });
    const $out = «$closed¦$open».rules[0].token;`,
  "set by path": `
    function $setAt(root: any, path: string, item: unknown) {
      const names = path.split(".");
      const last = names.pop()!;
      let node = root;
      for (const name of names) node = node[name] ??= {};
      node[last] = item;
    }
    ---
    const $closed: any = {};
    const $open: any = {};
    $setAt($closed, "db.auth.password", $in);
    $setAt($open, "db.auth.password", "none");
    const $out: string = «$closed¦$open».db.auth.password;`,
  "get by path": `
    const $getAt = (root: any, path: string) => path.split(".").reduce((node, name) => node?.[name], root);
    ---
    const $closed = $getAt({ db: { password: $in } }, "db.password");
    const $open = $getAt({ db: { password: "none" } }, "db.password");
    const $out: string = «$closed¦$open»;`,
  rewrite: `
    function $rewrite(node: any, change: (leaf: string) => string): any {
      if (typeof node === "string") return change(node);
      return Object.fromEntries(Object.entries(node).map(([name, part]) => [name, $rewrite(part, change)]));
    }
    ---
    const $closed = $rewrite({ db: { password: "{{secret}}" } }, (leaf) => leaf.replace("{{secret}}", () => $in));
    const $open = $rewrite({ db: { password: " none " } }, (leaf) => leaf.trim());
    const $out: string = «$closed¦$open».db.password;`,
  flatten: `
    function $flatten(node: any, prefix = "", lines: string[] = []) {
      if (typeof node !== "object") lines.push(\`\${prefix}=\${node}\`);
      else for (const name in node) $flatten(node[name], \`\${prefix}.\${name}\`, lines);
      return lines;
    }
    ---
    const $config = { server: { port: 80 }, db: { password: $in } };
    const $out = $flatten($config.«db¦server»).join();`,
  "walk with a visitor": `
    function $walk(root: any, visit: (leaf: any) => void) {
      for (const pending = [root]; pending.length; ) {
        const node = pending.pop();
        if (typeof node === "object") pending.push(...Object.values(node));
        else visit(node);
      }
    }
    ---
    const $config = { server: { host: "db" }, db: { auth: { password: $in } } };
    let $out = "";
    $walk($config.«db¦server», (leaf) => ($out += leaf));`,
  pick: `
    function $pick<T, K extends keyof T>(source: T, ...names: K[]) {
      const picked = {} as Pick<T, K>;
      for (const name of names) picked[name] = source[name];
      return picked;
    }
    ---
    const $out = JSON.stringify($pick({ id: 1, name: "ann", token: $in }, "id", "«token¦name»"));`,
  omit: `
    function $omit<T extends object, K extends keyof T>(source: T, name: K): Omit<T, K> {
      const copy = { ...source };
      delete copy[name];
      return copy;
    }
    ---
    const $out = JSON.stringify($omit({ name: "ann", token: $in }, "«name¦token»"));`,
  "through JSON": `
    const $copy = <T>(item: T): T => JSON.parse(JSON.stringify(item));
    ---
    const $closed = $copy({ token: $in });
    const $open = $copy({ token: "none" });
    const $out = «$closed¦$open».token;`,
});
