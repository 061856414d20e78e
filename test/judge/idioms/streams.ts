// Node's streams and the web's.

import { idioms } from "../idiom.js";

export const streams = [
  ...idioms([], {
    "Readable.from": `
      let $out = $plain;
      for await (const row of Readable.from([{ name: $plain, token: $in }])) $out = row.«token¦name»;`,
    ReadableStream: `
      const $rows = new ReadableStream<{ name: $Value; token: $Value }>({
        start(controller) { controller.enqueue({ name: $plain, token: $in }); controller.close(); },
      });
      const $out = (await $rows.getReader().read()).value!.«token¦name»;`,
    WritableStream: `
      const $written: $Value[] = [];
      const $sink = new WritableStream<{ name: $Value; token: $Value }>({ write: (row) => void $written.push(row.«token¦name») });
      const $writer = $sink.getWriter();
      await $writer.write({ name: $plain, token: $in });
      await $writer.close();
      const $out = $written[0];`,
  }),
  ...idioms(["text"], {
    PassThrough: `
      const $closed = new PassThrough();
      const $open = new PassThrough();
      $closed.end($in);
      $open.end("plain");
      const $texts = [await readText($closed), await readText($open)] as const;
      const $out = $texts[«0¦1»];`,
    "data and end": `
      const $collect = (stream: Readable) =>
        new Promise<string>((resolve) => {
          let all = "";
          stream.on("data", (chunk) => (all += chunk));
          stream.on("end", () => resolve(all));
        });
      ---
      const $closed = await $collect(Readable.from([$in]));
      const $open = await $collect(Readable.from(["plain"]));
      const $out = «$closed¦$open»;`,
    pipe: `
      const $source = new Readable({ read() {} });
      $source.push($in);
      $source.push(null);
      const $all = await readText($source.pipe(new PassThrough()));
      const $out = «$all¦String($all.length)»;`,
    "pipeline into a Writable": `
      const $chunks: string[] = [];
      await pipeline(
        Readable.from([$in]),
        new Writable({ write(chunk: Buffer, _, done) { $chunks.push(String(chunk«¦.length»)); done(); } }),
      );
      const $out = $chunks.join("");`,
    "subclass of Transform": `
      class $Signer extends Transform {
        constructor(private readonly realm: string, private readonly token: string) { super(); }
        override _transform(chunk: Buffer, _: string, done: () => void) { this.push(chunk + this.«token¦realm»); done(); }
      }
      ---
      const $out = await readText(Readable.from(["body"]).pipe(new $Signer("api", $in)));`,
    "pipeline through a generator": `
      let $out = "";
      await pipeline(
        Readable.from([{ name: "ann", token: $in }]),
        async function* (rows) { for await (const row of rows) yield row.«token¦name»; },
        async (lines) => { for await (const line of lines) $out += line; },
      );`,
    TransformStream: `
      const $measure = new TransformStream<string, string>({
        transform: (chunk, controller) => controller.enqueue(«chunk¦String(chunk.length)»),
      });
      const $source = new ReadableStream<string>({ start(controller) { controller.enqueue($in); controller.close(); } });
      let $out = "";
      for await (const chunk of $source.pipeThrough($measure)) $out += chunk;`,
    "web stream as one of Node's": `
      const $all = await readText(Readable.fromWeb(new Blob([$in]).stream() as any));
      const $out = «$all¦String($all.length)»;`,
  }),
];
