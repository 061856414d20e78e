// Output without a secret is byte for byte the same, however much it looks like one and wherever its writes end.

import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { Channel } from "../../src/guard/output/channel.js";
import { caseOf } from "./lookalikes.js";
import { program, project } from "./programs.js";
import { guardOf, HOSTS, NODES, runInto } from "./support.js";

test("random text, JSON and bytes pass unchanged in random chunks", () => {
  for (let seed = 1; seed <= 60; seed++) {
    const { secrets, text, chunks } = caseOf(seed);
    const { redactor, redact } = guardOf(...secrets);
    const channel = new Channel(redactor);
    const changed = chunks.findIndex((chunk) => !chunk.equals(channel.begin(chunk).output as Buffer));
    const before = Buffer.concat(chunks.slice(0, changed + 1)).subarray(-120);
    expect(changed, `seed ${seed}, at the end of ${JSON.stringify(String(before))}`).toBe(-1);
    expect([redact(text) === text, redact(String(text)) === String(text)]).toEqual([true, true]);
    expect(secrets.filter((secret) => !redact(secret).includes("********"))).toEqual([]);
  }
});

test.each(NODES)("they do so through the standard output of %s", async (host) => {
  const { secrets, text, chunks } = caseOf(2 ** 20 + NODES.indexOf(host));
  const writer = program(`import { RTSecret } from "secretally";
    import { guard } from "secretally/guard";
    guard(${JSON.stringify(secrets)}.map((value) => RTSecret.new(value, 1)));
    for (const chunk of ${JSON.stringify(chunks.map((chunk) => chunk.toString("hex")))}) process.stdout.write(chunk, "hex");`);
  expect(await runInto("pipe", project, ["sh", "-c", `"${HOSTS[host][0]}" ${writer} | sha1sum`])).toEqual({
    status: 0,
    stdout: `${createHash("sha1").update(text).digest("hex")}  -\n`,
    stderr: "",
  });
});
