import fc from "fast-check";
import { expect, test } from "vitest";
import { RTSecret, Secret } from "../../src/index.js";
import { seal, unseal } from "../../src/seal/index.js";

const KEY = new Uint8Array(32).fill(9);
const OPERATIONS = ["expose", "expose", "begin", "end", "split", "toRuntime", "seal", "unseal", "dispose"] as const;

/** One copy of the value, as the model sees it. */
interface Copy {
  bytes: Uint8Array | undefined;
  running: (() => Promise<unknown>)[];
}

interface Share {
  left: number;
  parent?: Share;
  copy: Copy;
}

/** Handles are kept after they move, so that stale ones are tried too. */
interface Handle {
  wrapper: Secret<Uint8Array, 9> | RTSecret<Uint8Array, number>;
  share: Share;
  isStale: boolean;
}

class World {
  exposures = 0;
  readonly handles: Handle[] = [];
  readonly tokens: { token: string; left: number }[] = [];

  add(wrapper: unknown, share: Share) {
    this.handles.push({ wrapper: wrapper as Handle["wrapper"], share, isStale: false });
  }

  /** Hands all that is left of a share to new ones. */
  handOver(handle: Handle, wrappers: unknown[], sizes: number[]) {
    wrappers.forEach((wrapper, index) =>
      this.add(wrapper, { left: sizes[index], parent: handle.share, copy: handle.share.copy }),
    );
    handle.share.left = 0;
    handle.isStale = true;
  }

  expose(handle: Handle, isAsync: boolean) {
    const { wrapper, share } = handle;
    let release = () => {};
    const scope = (bytes: Uint8Array) => {
      this.exposures++;
      share.copy.bytes = bytes;
      expect([...bytes]).toEqual([1, 2, 3]);
      return isAsync ? new Promise<void>((resolve) => (release = resolve)) : undefined;
    };
    if (handle.isStale || !share.left) {
      expect(() => (wrapper as RTSecret<Uint8Array, number>).exposeSecret(scope)).toThrow(/moved|disposed|Too few/);
      return;
    }
    const [next, result] =
      wrapper instanceof Secret ? wrapper.exposeSecret(scope) : [undefined, wrapper.exposeSecret(scope)];
    share.left--;
    if (next) this.add(next, share);
    handle.isStale = !!next;
    if (result) share.copy.running.push(() => (release(), result));
  }

  async apply(operation: (typeof OPERATIONS)[number], choice: number) {
    const handle = this.handles[this.handles.length - 1 - (choice % Math.min(4, this.handles.length))];
    const { wrapper, share } = handle;
    const { left } = share;
    const isLive = !handle.isStale && left > 0;
    if (operation === "expose" || operation === "begin") this.expose(handle, operation === "begin");
    else if (operation === "end") await share.copy.running.shift()?.();
    else if (operation === "dispose") {
      wrapper[Symbol.dispose]();
      const descends = (other: Share | undefined): boolean => !!other && (other === share || descends(other.parent));
      for (const other of this.handles) if (descends(other.share)) other.share.left = 0;
    } else if (operation === "seal" && !isLive)
      await expect(seal(wrapper, KEY)).rejects.toThrow(/moved|disposed|Too few/);
    else if (operation === "seal") {
      this.tokens.push({ token: await seal(wrapper, KEY), left });
      this.handOver(handle, [], []);
    } else if (operation === "unseal") {
      for (const sealed of this.tokens.splice(0, 1))
        this.add(await unseal(sealed.token, KEY, "bytes", sealed.left), {
          left: sealed.left,
          copy: { bytes: undefined, running: [] },
        });
    } else if (isLive && wrapper instanceof Secret) {
      const size = choice % (left + 1);
      if (operation === "split") this.handOver(handle, wrapper.split(size as 1), [size, left - size]);
      else this.handOver(handle, [wrapper.toRuntime()], [left]);
    }
  }
}

test("no sequence of operations exceeds the first budget, and a value is wiped exactly when nothing needs it", async () => {
  const steps = fc.array(fc.tuple(fc.constantFrom(...OPERATIONS), fc.nat(20)), { maxLength: 30, size: "max" });
  const property = fc.asyncProperty(fc.integer({ min: 1, max: 9 }), steps, async (limit, operations) => {
    const [world, bytes] = [new World(), Uint8Array.of(1, 2, 3)];
    world.add(Secret.new(bytes, limit), { left: limit, copy: { bytes, running: [] } });
    for (const [operation, choice] of operations) {
      await world.apply(operation, choice);
      expect(world.exposures).toBeLessThanOrEqual(limit);
      for (const copy of new Set(world.handles.map(({ share }) => share.copy))) {
        const isNeeded =
          copy.running.length > 0 || world.handles.some(({ share }) => share.copy === copy && share.left > 0);
        if (copy.bytes) expect([...copy.bytes]).toEqual(isNeeded ? [1, 2, 3] : [0, 0, 0]);
      }
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 600 });
});
