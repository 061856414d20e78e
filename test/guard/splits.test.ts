import { inspect } from "node:util";
import { expect, test } from "vitest";
import { Channel } from "../../src/guard/output/channel.js";
import { Random } from "../support/random.js";
import { guardOf, PLAIN, stars } from "./support.js";

/** A star, and the nine that stands for a digit where JSON would have a number. */
const MASKS = [0x2a, 0x39];

function split(bytes: Buffer, random: Random) {
  const longest = random.pick([1, 3, 10, 60]);
  const pieces: Buffer[] = [];
  for (let at = 0; at < bytes.length; at += pieces[pieces.length - 1].length) {
    pieces.push(bytes.subarray(at, at + random.below(longest + 1)));
  }
  return pieces;
}

function written(channel: Channel, pieces: (Buffer | string)[]) {
  return Buffer.concat(pieces.map((piece) => Buffer.from(channel.begin(piece).output)));
}

const bytesFrom = (random: Random, length: number) => Buffer.from(Array.from({ length }, () => 43 + random.below(213)));

test("however a text is split, it keeps its length and its other bytes, and 7 bytes of a value show at most", () => {
  for (let seed = 1; seed <= 60; seed++) {
    const random = new Random(seed);
    const values = Array.from({ length: 1 + random.below(4) }, () => bytesFrom(random, 8 + random.below(60)));
    const channel = new Channel(guardOf(...values).redactor);
    for (let round = 0; round < 20; round++) {
      const parts = Array.from({ length: 8 }, () => {
        const value = random.pick(values);
        const spelling = Buffer.from(value.toString(random.pick(["latin1", "hex", "base64"])), "latin1");
        const nearMiss = Buffer.concat([value.subarray(0, 7), Buffer.from(" "), value.subarray(1)]);
        const isValue = random.below(2) === 0;
        const bytes = isValue ? spelling : random.pick([nearMiss, bytesFrom(random, random.below(40))]);
        return [
          { isValue, bytes },
          { isValue: false, bytes: Buffer.from(" ") },
        ];
      }).flat();
      const input = Buffer.concat(parts.map(({ bytes }) => bytes));
      const output = written(channel, split(input, random));
      expect(output.length).toBe(input.length);
      let at = 0;
      for (const { isValue, bytes } of parts) {
        const shown = output.subarray(at, (at += bytes.length));
        const holds = isValue ? shown.subarray(7).every((byte) => MASKS.includes(byte)) : shown.equals(bytes);
        expect(holds, `seed ${seed}, round ${round}`).toBe(true);
      }
    }
  }
});

test("a caller that comes back after short writes and EAGAIN shows nothing of a value", () => {
  const { redactor } = guardOf(PLAIN);
  const text = `é ${PLAIN} and ${PLAIN}\n`;
  for (let seed = 1; seed <= 200; seed++) {
    const random = new Random(seed);
    const channel = new Channel(redactor);
    const output: Buffer[] = [];
    for (let rest = Buffer.from(text); rest.length;) {
      const write = channel.beginSome(output.length || seed % 2 ? rest : text);
      const count = Math.min(rest.length, random.below(12));
      channel.settle(write, count);
      output.push(Buffer.from(write.output).subarray(0, count));
      rest = rest.subarray(count);
    }
    expect(Buffer.concat(output).toString()).toBe(text.replaceAll(PLAIN, stars(PLAIN)));
  }
});

test("the rest of a value is masked after another writer has broken in", () => {
  const channel = new Channel(guardOf(PLAIN).redactor);
  expect(String(written(channel, [PLAIN.slice(0, 12), "\nother\n", PLAIN.slice(12)]))).toBe(
    "************\nother\n************",
  );
  channel.settle(channel.begin(PLAIN), 3);
  expect(String(written(channel, ["\nother\n", PLAIN.slice(3)]))).toBe(`\nother\n${stars(PLAIN.slice(3))}`);
});

test("a write that ends a little after a value's beginning is left alone", () => {
  const channel = new Channel(guardOf("postgres://app:password1@db/main").redactor);
  const lines = ["connected to postgres\n", "postgres://app@db\n", "post", "man\n"];
  expect(String(written(channel, lines))).toBe(lines.join(""));
});

test.each([
  ["sk_live_", "4fQ9zXw2Lr8Tb6Vn"],
  ["https://hooks.example.com/services/T0123/B0456/", "4fQ9zXw2Lr8Tb6VnHq3Jd7Km"],
  ["postgres://postgres:", "4fQ9z@db/main"],
  ["Server=db;User Id=app;Password=", "4fQ9zXw2Lr8Tb6Vn;"],
  ["eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiIxIn0.", "4fQ9zXw2Lr8Tb6VnHq3Jd7Km"],
  ["-----BEGIN PRIVATE KEY-----\nMC4CAQAwBQYDK2VwBCIEIA", "4fQ9zXw2Lr8Tb6VnHq3Jd7Km1Pc5Ys0Ae4fQ9zXw2L\n"],
])("a write that ends in %j is left alone, and 3 more bytes show at most", (harmless, rest) => {
  const value = harmless + rest;
  const { redactor } = guardOf(value);
  for (let cut = 1; cut < value.length; cut++) {
    const output = String(written(new Channel(redactor), [value.slice(0, cut), value.slice(cut)]));
    const shown = cut <= harmless.length + 3 ? cut : 0;
    expect(output).toBe(value.slice(0, shown) + stars(value.slice(shown)));
  }
});

test("a value in UTF-16 is masked however it is split", () => {
  const { redactor } = guardOf(PLAIN);
  const text = Buffer.from(`✖ ${PLAIN} z`, "utf16le");
  for (let seed = 1; seed <= 50; seed++) {
    const output = written(new Channel(redactor), split(text, new Random(seed)));
    expect(output.toString("utf16le")).toMatch(/^✖ [\w*]{12}\*{12} z$/);
  }
});

test("the rest of a huge buffer is searched a part at a time, and the cut changes no verdict", () => {
  const long = PLAIN + Array.from({ length: 2000 }, (_, index) => `-${index}`).join("");
  const { redactor } = guardOf(PLAIN.toLowerCase(), long);
  const retried = (acrossTheCut: string) => {
    const [channel, buffer] = [new Channel(redactor), Buffer.alloc(2 ** 20, "_")];
    buffer.write(acrossTheCut, 2 ** 18 - 10);
    channel.settle(channel.beginSome(buffer), 0);
    const { output } = channel.beginSome(buffer);
    return [output.length, String(output.slice(2 ** 18 - 10, 2 ** 18))];
  };
  expect(retried(`.......${PLAIN.toLowerCase()}`)).toEqual([2 ** 18, ".......***"]);
  expect(retried(PLAIN)).toEqual([2 ** 18, PLAIN.slice(0, 10)]);
  expect(retried(long.slice(0, -1))).toEqual([2 ** 20, PLAIN.slice(0, 10)]);
});

test.each<[string, (bytes: Buffer) => string]>([
  ["JSON", (bytes) => JSON.stringify(bytes)],
  ["JSON with indexes", (bytes) => JSON.stringify(new Uint8Array(bytes))],
  ["util.inspect", (bytes) => inspect(new Uint8Array(bytes), { colors: true })],
])("a list of numbers from %s that is split shows 8 of them at most", (_, print) => {
  const key = Buffer.from(Array.from({ length: 30 }, (_, index) => 200 + index));
  const { redactor } = guardOf(key);
  for (let seed = 1; seed <= 100; seed++) {
    const text = Buffer.from(print(key));
    const output = written(new Channel(redactor), split(text, new Random(seed)));
    expect(output.length).toBe(text.length);
    expect(String(output), `seed ${seed}`).not.toMatch(/20[7-9]|2[12]\d/);
  }
});
