import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { RTSecret, Secret, unlimited, zeroize } from "../../src/index.js";
import { Project } from "../support/project.js";

const counting = () => Uint8Array.of(1, 2, 3, 4);
const read = (secret: RTSecret<Uint8Array>) => secret.exposeSecret((bytes) => [...bytes]);

class Key {
  constructor(readonly bytes: Uint8Array) {}
}

class WipingKey extends Key {
  [zeroize]() {
    this.bytes.fill(0);
  }
}

test("a view that a last scope wraps outlives it, and the rest is wiped at once", () => {
  const bytes = counting();
  const [, inner] = Secret.new(bytes, 1).exposeSecret((all) => Secret.new(all.subarray(1, 3), 1));
  expect([...bytes]).toEqual([0, 2, 3, 0]);
  expect([inner.exposeSecret((view) => [...view])[1], [...bytes]]).toEqual([
    [2, 3],
    [0, 0, 0, 0],
  ]);
});

test("an inner secret that is spent first leaves the outer one whole", () => {
  const outer = RTSecret.new(counting(), 2);
  expect(read(outer.exposeSecret((all) => RTSecret.new(all.subarray(2), 1)))).toEqual([3, 4]);
  expect(read(outer)).toEqual([1, 2, 3, 4]);
});

test.each([
  ["an object", (view: Uint8Array) => ({ bytes: view })],
  ["a DataView", (view: Uint8Array) => new DataView(view.buffer, 0, 2)],
  ["a Map", (view: Uint8Array) => new Map([["key", view]])],
  ["the whole buffer", (view: Uint8Array) => view.buffer],
  ["an instance", (view: Uint8Array) => new Key(view)],
  ["an instance that wipes itself", (view: Uint8Array) => new WipingKey(view)],
])("bytes are shared inside %s, also after an await, whichever secret ends first", async (_, hold) => {
  for (const order of [
    [0, 1],
    [1, 0],
  ]) {
    const bytes = counting();
    const outer = RTSecret.new(bytes, 2);
    const inner = await outer.exposeSecret(async (all) => RTSecret.new(hold(await all.subarray(0, 2)), 1));
    const seen = order.map((index) => {
      [outer, inner][index][Symbol.dispose]();
      return [...bytes.subarray(0, 2)];
    });
    expect([seen[0], [...bytes]]).toEqual([
      [1, 2],
      [0, 0, 0, 0],
    ]);
  }
});

test("a [zeroize] method spares what another secret needs, and runs once for a shared object", () => {
  const bytes = counting();
  const inner = RTSecret.new(new WipingKey(bytes), 1).derive((key) => key.bytes.subarray(3), 1);
  expect([[...bytes], read(inner), [...bytes]]).toEqual([[0, 0, 0, 4], [4], [0, 0, 0, 0]]);

  const hook = vi.fn();
  const part = RTSecret.new({ part: { [zeroize]: hook } }, 1).derive((whole) => whole.part, 1);
  expect(part.exposeSecret(() => hook.mock.calls.length)).toBe(0);
  expect(hook).toHaveBeenCalledOnce();
});

test("bytes that were handed over are wiped by no secret that shares them", () => {
  const bytes = counting();
  const kept = RTSecret.new(bytes, 1)
    .derive((all) => all.subarray(0, 2), 1)
    .handOver();
  expect([[...kept], [...bytes]]).toEqual([
    [1, 2],
    [1, 2, 0, 0],
  ]);
});

test("neighbours in Node's buffer pool are wiped each on its own", () => {
  const pool = Buffer.from("abcd");
  const [first, second] = [RTSecret.new(pool.subarray(0, 2), 1), RTSecret.new(pool.subarray(2), unlimited)];
  read(first);
  expect([[...pool], read(second)]).toEqual([
    [0, 0, 99, 100],
    [99, 100],
  ]);
});

test("a buffer that is filled again after its secrets have ended is left alone", () => {
  const bytes = counting();
  read(RTSecret.new(bytes, 1).derive((all) => all.subarray(0, 2), 1));
  bytes.set(counting());
  read(RTSecret.new(bytes.subarray(0, 2), 1));
  expect([...bytes]).toEqual([0, 0, 3, 4]);
});

test("short-lived views of a long-lived secret do not pile up", async () => {
  const project = new Project({
    "main.js": `import { RTSecret, unlimited } from "secretally";
const key = RTSecret.new(new Uint8Array(32), unlimited);
const views = [];
const take = (bytes) => views[views.push(new WeakRef(bytes.subarray(0, 16))) - 1].deref();
for (let turn = 0; turn < 1000; turn++) key.derive(take, 1).exposeSecret(() => 0);
for (let turn = 0; turn < 1000; turn++) key.derive(take, unlimited);
await new Promise(setImmediate);
gc();
process.stdout.write(String(views.filter((view) => view.deref()).length + " " + key.exposureCount));`,
  });
  expect(parseInt((await project.node("--expose-gc", "main.js")).stdout)).toBeLessThan(5);
});

test("a byte is zero exactly when a secret has owned it and no live one does", () => {
  const SIZE = 12;
  const share = fc.record({ a: fc.nat(SIZE), b: fc.nat(SIZE), wipesItself: fc.boolean(), turn: fc.nat() });
  const property = fc.property(fc.array(share, { maxLength: 7 }), (shares) => {
    const bytes = new Uint8Array(SIZE).fill(1);
    const all = shares.map(({ a, b, wipesItself, turn }) => {
      const [start, end] = [Math.min(a, b), Math.max(a, b)];
      const view = bytes.subarray(start, end);
      return { start, end, turn, isLive: true, secret: RTSecret.new(wipesItself ? new WipingKey(view) : view, 1) };
    });
    for (const next of all.toSorted((a, b) => a.turn - b.turn)) {
      next.secret[Symbol.dispose]();
      next.isLive = false;
      const expected = Array.from(bytes, (_, index) => {
        const owners = all.filter(({ start, end }) => start <= index && index < end);
        return Number(!owners.length || owners.some(({ isLive }) => isLive));
      });
      expect([...bytes]).toEqual(expected);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
