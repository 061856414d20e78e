// Masks the guarded values in a graph of objects, by copying. Only an error at the root is ever changed.

import { attempt } from "../attempt.js";
import type { Chunk } from "../bytes.js";
import type { Redactor } from "../scan/redactor.js";
import { emptyCopy, setPart } from "./copy.js";
import { readGraph, type Vertex } from "./graph.js";
import type { Part } from "./part.js";
import { isObject, type Shape } from "./read.js";

/** Stands for an object that is past the limit, or that refused to be read. */
const UNREAD = "[not read]";
/** No number below this has 8 digits. */
const SMALLEST_GUARDED_NUMBER = 1e7;

function maskPrimitive(value: unknown, redactor: Redactor): unknown {
  if (typeof value === "string") return redactor.redact(value);
  const isLong = (typeof value === "number" || typeof value === "bigint") && value >= SMALLEST_GUARDED_NUMBER;
  if (!isLong) return value;
  const masked = redactor.redact(String(value));
  return masked === String(value) ? value : masked;
}

/** The parts of an array of bytes, as `Buffer`'s `toJSON` makes one, if it holds a value. */
function maskByteArray({ kind, parts }: Shape, redactor: Redactor): Part[] | undefined {
  if (kind !== "array" || !parts.every(({ value }) => typeof value === "number" && value === (value & 255))) return;
  const bytes = Uint8Array.from(parts, ({ value }) => value as number);
  const masked = redactor.redact(bytes);
  const result = masked === bytes ? undefined : parts.map((part, index) => ({ ...part, value: masked[index] }));
  bytes.fill(0);
  return result;
}

function maskPart(part: Part, redactor: Redactor): Part {
  const [key, value] = [maskPrimitive(part.key, redactor), maskPrimitive(part.value, redactor)];
  return key === part.key && Object.is(value, part.value) ? part : { ...part, key, value };
}

/** One scrubbing of one root. */
class Scrubbing {
  readonly root: Vertex;
  readonly #vertices: Map<unknown, Vertex>;
  readonly #masked = new Map<Vertex, { parts: readonly Part[]; content: Chunk | undefined }>();
  /** What holds a value or is unread, and what leads to such an object. */
  readonly #tainted = new Set<Vertex>();
  readonly #copies = new Map<unknown, unknown>();

  constructor(root: object, redactor: Redactor) {
    this.#vertices = readGraph(root).vertices;
    this.root = this.#vertices.get(root) as Vertex;
    for (const vertex of this.#vertices.values()) {
      const { shape } = vertex;
      if (!shape || shape.isCut) this.#tainted.add(vertex);
      if (!shape) continue;
      const parts = maskByteArray(shape, redactor) ?? shape.parts.map((part) => maskPart(part, redactor));
      const content = shape.content && redactor.redact(shape.content);
      if (content !== shape.content || parts.some((part, index) => part !== shape.parts[index])) {
        this.#tainted.add(vertex);
      }
      this.#masked.set(vertex, { parts, content });
    }
  }

  /** Marks what leads to a tainted object, but not by way of `mended`. Says whether the root is tainted. */
  spread(mended?: Vertex): boolean {
    for (const vertex of this.#tainted) {
      if (vertex !== mended) for (const parent of vertex.parents) this.#tainted.add(parent);
    }
    return this.#tainted.has(this.root);
  }

  /** Copies the tainted objects, and the others that `also` picks. Gives the root's copy. */
  copy(also: (shape: Shape) => boolean, mended?: Vertex): unknown {
    this.#copies.clear();
    const chosen = [...this.#vertices.values()].filter(
      (vertex) => vertex !== mended && (this.#tainted.has(vertex) || (vertex.shape && also(vertex.shape))),
    );
    for (const vertex of chosen) {
      const { source, shape } = vertex;
      this.#copies.set(source, shape ? emptyCopy(source, shape, this.#masked.get(vertex)?.content) : UNREAD);
    }
    for (const vertex of chosen) {
      const copy = this.#copies.get(vertex.source);
      if (vertex.shape && isObject(copy))
        for (const part of this.partsOf(vertex)) setPart(copy, vertex.shape.kind, part);
    }
    return this.#copyOf(this.root.source);
  }

  /** The masked parts, pointing to the copies. */
  partsOf(vertex: Vertex): Part[] {
    const { parts = [] } = this.#masked.get(vertex) ?? {};
    return parts.map((part) => ({ ...part, key: this.#copyOf(part.key), value: this.#copyOf(part.value) }));
  }

  #copyOf(value: unknown): unknown {
    return isObject(value) ? (this.#copies.get(value) ?? value) : value;
  }
}

/** A deep copy. Secrets, functions, and objects with hidden state that show no value, are shared with it. */
export function scrubValue(value: unknown, redactor: Redactor): unknown {
  if (!isObject(value)) return maskPrimitive(value, redactor);
  const scrubbing = new Scrubbing(value, redactor);
  scrubbing.spread();
  return scrubbing.copy(({ kind }) => kind !== "kept" && kind !== "opaque");
}

/** The value itself if it holds nothing guarded, and otherwise a copy of as much as leads to what does. */
export function scrubSparingly(value: unknown, redactor: Redactor): unknown {
  if (!isObject(value)) return maskPrimitive(value, redactor);
  const scrubbing = new Scrubbing(value, redactor);
  return scrubbing.spread() ? scrubbing.copy(() => false) : value;
}

/** Replaces the error's own properties by scrubbed copies. What cannot be changed is replaced whole. */
export function scrubError(error: unknown, redactor: Redactor): unknown {
  if (!isObject(error)) return maskPrimitive(error, redactor);
  const scrubbing = new Scrubbing(error, redactor);
  const { root } = scrubbing;
  if (!scrubbing.spread(root)) return error;
  const { shape } = root;
  if (shape && !shape.isCut && ["error", "object", "opaque"].includes(shape.kind)) {
    scrubbing.copy(() => false, root);
    const mend = (part: Part, index: number): boolean => replace(error, shape.parts[index] as Part, part);
    if (scrubbing.partsOf(root).every(mend)) return error;
  }
  scrubbing.spread();
  return scrubbing.copy(() => false);
}

/** Whether the error now has `part` in place of `old`. */
function replace(error: object, old: Part, part: Part): boolean {
  if (part.key === old.key && Object.is(part.value, old.value)) return true;
  const key = old.key as PropertyKey;
  const change = (): boolean => {
    if (part.key !== key) return Reflect.deleteProperty(error, key) && setPart(error, "error", part);
    // A sealed error takes a new value, but no new attributes.
    return setPart(error, "error", part) || Reflect.defineProperty(error, key, { value: part.value });
  };
  return attempt(change)?.value === true;
}
