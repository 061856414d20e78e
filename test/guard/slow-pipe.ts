import { expect, test } from "vitest";
import { IMPORTS, program, project } from "./programs.js";
import { HOSTS, PRELUDE, runInto } from "./support.js";

const WRITERS = {
  "the stream": `for (const line of lines) if (!process.stdout.write(line)) { waits++; await once(process.stdout, "drain"); }`,
  "one buffer and writeSync": `const bytes = Buffer.from(lines.join(""));
    for (let at = 0; at < bytes.length; ) try { at += fs.writeSync(1, bytes, at); } catch (error) { assert.equal(error.code, "EAGAIN"); waits++; }`,
  "pino's destination": `const sink = (await import("pino")).default.destination({ sync: false });
    for (const line of lines) if (!sink.write(line)) { waits++; await once(sink, "drain"); }`,
};

export function testSlowPipe(...writers: (keyof typeof WRITERS)[]) {
  test.each(writers)("50 MB arrive whole and in order through a slow pipe, by %s", async (name) => {
    const lines = `const lines = Array.from({ length: 50_000 }, (_, i) => (i + " é " + value + " ").repeat(30).padEnd(970) + "\\n");`;
    const writer = program(`${IMPORTS}${PRELUDE}${lines} let waits = 0; ${WRITERS[name]} assert(waits);`);
    const reader = program(`${IMPORTS}import { createHash } from "node:crypto";
    const value = "*".repeat(process.env.VALUE.length);
    ${lines}
    const child = spawn(process.execPath, ["${writer}"], { stdio: ["ignore", "pipe", "inherit"] });
    const [hash, closed] = [createHash("sha1"), once(child, "close")];
    let [size, chunks] = [0, 0];
    for await (const chunk of child.stdout) {
      hash.update(chunk);
      size += chunk.length;
      if (chunks++ % 200 === 0) await promisify(setTimeout)(40);
    }
    console.log(await closed, size > 50e6, hash.digest("hex") === createHash("sha1").update(lines.join("")).digest("hex"));`);
    expect(await runInto("pipe", project, [...HOSTS.node, reader])).toEqual({
      status: 0,
      stdout: "[ 0, null ] true true\n",
      stderr: "",
    });
  });
}
