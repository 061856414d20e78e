// Other containers of the standard library.

import { idioms } from "../idiom.js";

export const containers = [
  ...idioms([], {
    AbortController: `
      const $closed = new AbortController();
      const $open = new AbortController();
      const $signals = { closed: $closed.signal, open: $open.signal };
      $closed.abort($in);
      $open.abort($plain);
      const $out: $Value = $signals.«closed¦open».reason;`,
    WeakRef: `
      const $login = { name: $plain, token: $in };
      const $out = new WeakRef($login).deref()!.«token¦name»;`,
    structuredClone: `
      const $out = structuredClone({ name: $plain, token: $in }).«token¦name»;`,
  }),
  ...idioms(["keeps"], {
    AsyncLocalStorage: `
      const $context = new AsyncLocalStorage<{ id: $Value; token: $Value }>();
      const $current = () => $context.getStore()!;
      ---
      const $out = $context.run({ id: $plain, token: $in }, () => $current().«token¦id»);`,
  }),
  ...idioms(["text"], {
    FormData: `
      const $closed = new FormData();
      const $open = new FormData();
      $closed.append("field", $in);
      $open.append("field", "plain");
      const $out = String(«$closed¦$open».get("field"));`,
    Blob: `
      const $blob = new Blob(["token=", $in]);
      const $out = «await $blob.text()¦String($blob.size)»;`,
    Headers: `
      const $headers = new Headers({ accept: "text/plain" });
      $headers.set("authorization", $in);
      const $out = $headers.get("«authorization¦accept»")!;`,
    Request: `
      const $request = new Request("https://api.test/", { method: "POST", body: $in });
      const $body = await $request.text();
      const $out = «$body¦String($body.length)»;`,
    URLSearchParams: `
      const $query = new URLSearchParams({ page: "1", token: $in });
      $query.delete("«page¦token»");
      const $out = $query.toString();`,
    "query of a URL": `
      const $url = new URL("https://api.test/items");
      $url.searchParams.set("token", $in);
      const $out = $url.«href¦host»;`,
    "password of a URL": `
      const $url = new URL("postgres://ann@db.test/shop");
      $url.password = $in;
      const $out = «String($url)¦$url.hostname»;`,
    MessageChannel: `
      const { port1: $near, port2: $far } = new MessageChannel();
      $near.postMessage({ token: $in });
      const $received: string = receiveMessageOnPort($far)!.message.token;
      $near.close();
      const $out = «$received¦String($received.length)»;`,
    "echo from a worker": `
      const $ECHO = \`import("node:worker_threads").then(({ parentPort: p }) => p.once("message", (m) => p.postMessage(m)))\`;
      ---
      const $worker = new Worker($ECHO, { eval: true, execArgv: [] });
      $worker.postMessage($in);
      const [$answer]: string[] = await once($worker, "message");
      await $worker.terminate();
      const $out = «$answer¦String($answer.length)»;`,
  }),
];
