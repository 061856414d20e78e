import { runInNewContext } from "node:vm";
import { expect, test, vi } from "vitest";
import { RTSecret, Secret, zeroize } from "../../src/index.js";

const ones = () => Uint8Array.of(1, 1);
const isWiped = (bytes: Uint8Array) => bytes.every((byte) => byte === 0);

function gate() {
  let open = () => {};
  return { opened: new Promise<void>((resolve) => (open = resolve)), open };
}

test("the value is wiped when its last scope ends, and no sooner", () => {
  const bytes = ones();
  const [next] = Secret.new(bytes, 2).exposeSecret(() => 0);
  expect(next.exposeSecret(isWiped)[1]).toBe(false);
  expect(isWiped(bytes)).toBe(true);
});

test("a limit of zero wipes at once, and a bad limit not at all", () => {
  const [spent, kept] = [ones(), ones()];
  Secret.new(spent, 0);
  expect(() => Secret.new(kept, -1)).toThrow(RangeError);
  expect([isWiped(spent), isWiped(kept)]).toEqual([true, false]);
});

test("a scope that throws wipes a Secret, but not an RTSecret with budget left", () => {
  const [lost, kept] = [ones(), ones()];
  expect(() => Secret.new(lost, 3).exposeSecret(() => expect.fail("thrown"))).toThrow("thrown");
  expect(() => RTSecret.new(kept, 3).exposeSecret(() => expect.fail("thrown"))).toThrow("thrown");
  expect([isWiped(lost), isWiped(kept)]).toEqual([true, false]);
});

test("a re-entrant last scope leaves the value to the outer one", () => {
  const bytes = ones();
  const token = RTSecret.new(bytes, 2);
  expect(token.exposeSecret((outer) => token.exposeSecret(isWiped) || isWiped(outer))).toBe(false);
  expect(isWiped(bytes)).toBe(true);
});

test("overlapping async scopes keep the value until all have settled, even past disposal", async () => {
  const [bytes, slow] = [ones(), gate()];
  const token = RTSecret.new(bytes, 3);
  const first = token.exposeSecret((value) => slow.opened.then(() => isWiped(value)));
  await expect(token.exposeSecret(() => Promise.reject(new Error("rejected")))).rejects.toThrow("rejected");
  token[Symbol.dispose]();
  slow.open();
  expect([await first, isWiped(bytes)]).toEqual([false, true]);
});

test("a rejecting scope keeps a Secret's next handle usable", async () => {
  const [next, result] = Secret.new(ones(), 2).exposeSecret(() => Promise.reject(new Error("rejected")));
  await expect(result).rejects.toThrow("rejected");
  expect(next.exposeSecret(isWiped)[1]).toBe(false);
});

test("a lazy thenable runs once, and a promise with members comes back as it is", async () => {
  const then = vi.fn((resolve: (value: number) => void) => {
    resolve(7);
  });
  expect(await RTSecret.new(ones(), 1).exposeSecret(() => ({ then }))).toBe(7);
  expect(then).toHaveBeenCalledOnce();
  const [bytes, special] = [ones(), Object.assign(Promise.resolve(), { cancel() {} })];
  expect(RTSecret.new(bytes, 1).exposeSecret(() => special)).toBe(special);
  await special;
  expect(isWiped(bytes)).toBe(true);
});

test("wiping reaches every kind of bytes, through cycles and great depth, and only those it was given", () => {
  const [shared, viewed, whole, deep] = [Uint8Array.of(1, 1, 1), ones(), ones(), ones()];
  const foreign = runInNewContext("({ bytes: new Uint8Array([1, 1]) })") as { bytes: Uint8Array };
  const detached = ones();
  structuredClone(detached, { transfer: [detached.buffer] });
  const hook = vi.fn();
  let nested: unknown = deep;
  for (let depth = 0; depth < 50_000; depth++) nested = [nested];
  const value = {
    list: [shared.subarray(1, 2), new DataView(viewed.buffer), whole.buffer, detached, foreign, nested],
    instance: new (class {
      [zeroize] = hook;
    })(),
    get trap() {
      return expect.fail("a getter ran");
    },
    self: {},
  };
  value.self = value;
  Secret.new(value, 1)[Symbol.dispose]();
  expect([[...shared], [viewed, whole, deep, foreign.bytes].every(isWiped), hook.mock.calls.length]).toEqual([
    [1, 0, 1],
    true,
    1,
  ]);
});

test("wiping reaches the keys and values of maps and sets, of any realm or subclass", () => {
  const all = Array.from({ length: 5 }, ones);
  const [key, value, member, inherited, foreign] = all;
  const collections = [
    new Map<unknown, unknown>([[key, { nested: new Set([member]), value }]]),
    new (class extends Map<number, Uint8Array> {})([[1, inherited]]),
    runInNewContext("new Map([[1, new Set([foreign])]])", { foreign }),
  ];
  Secret.new(collections, 1)[Symbol.dispose]();
  expect(all.map(isWiped)).toEqual([true, true, true, true, true]);
});

test("a throwing [zeroize] is reported without its error, after the rest is wiped", () => {
  const bytes = ones();
  const secret = Secret.new([{ [zeroize]: () => expect.fail("MARKER") }, bytes], 1);
  expect(() => {
    secret[Symbol.dispose]();
  }).toThrow(/^A \[zeroize\] method threw/);
  expect(isWiped(bytes)).toBe(true);
});
