// One scrubbing of one root: finds what leads to a value, and copies that.

import type { Chunk } from "../bytes.js";
import type { Redactor } from "../scan/redactor.js";
import { emptyCopy, fill } from "./copy.js";
import { emptyPool, isBeingRead, isMachine } from "./crowds.js";
import { Graph, type Region, type Vertex } from "./graph.js";
import { maskParts } from "./mask-parts.js";
import type { Part } from "./part.js";
import { isObject, type Shape } from "./read.js";

/** Stands for an object that is past the limit, or that refused to be read. */
const UNREAD = "[not read]";

/** The copy of a machine that holds a value is dead, and few programs look at what lies behind it. */
function deferObjects(parts: Part[]): void {
  for (const part of parts) if (part.role === "property" && isObject(part.value)) part.isDeferred = true;
}

export class Scrubbing {
  readonly root: Vertex;
  readonly #redactor: Redactor;
  readonly #vertices: readonly Vertex[];
  readonly #masked = new Map<Vertex, { parts: readonly Part[]; content: Chunk | undefined }>();
  /** What holds a value or is unread, and what leads to such an object. */
  readonly #tainted = new Set<Vertex>();
  readonly #earlier: ReadonlyMap<unknown, unknown>;
  #copies = new Map<unknown, unknown>();

  /** `earlier` has the copies of the scrubbing that this one completes. */
  constructor(root: object, region: Region, redactor: Redactor, earlier?: ReadonlyMap<unknown, unknown>) {
    this.#redactor = redactor;
    this.#earlier = earlier ?? new Map();
    const look = (vertex: Vertex, shape: Shape): void => {
      const parts = this.#mask(vertex, shape);
      if (parts && region === "error" && vertex.region === "machine" && isMachine(vertex.source)) deferObjects(parts);
    };
    this.#vertices = new Graph(root, region).readAll(look, this.#earlier).vertices;
    this.root = this.#vertices[0] as Vertex;
    for (const vertex of this.#vertices) {
      const { source, shape } = vertex;
      const isUnread = (!shape || shape.isCut) && vertex.region !== "crowd" && this.#earlier.get(source) !== source;
      if (isUnread || this.#masked.has(vertex)) this.#tainted.add(vertex);
    }
  }

  /** Whether a value was seen, and not just something left unread. */
  get hasValue(): boolean {
    return this.#masked.size > 0;
  }

  /** Marks what leads to a tainted object, but not by way of `mended`. Says whether the root is tainted. */
  spread(mended?: Vertex): boolean {
    for (const vertex of this.#tainted) {
      if (vertex !== mended) for (const parent of vertex.parents) this.#tainted.add(parent);
    }
    return this.#tainted.has(this.root);
  }

  /** Marks the crowds, in which other work may have a value, and what leads to them. It comes after `spread`. */
  cutOffCrowds(mended?: Vertex): void {
    const marked = new Set(this.#vertices.filter(({ region }) => region === "crowd"));
    for (const vertex of marked) {
      if (this.#tainted.has(vertex) || isBeingRead(vertex.source)) continue;
      this.#tainted.add(vertex);
      if (vertex !== mended) for (const parent of vertex.parents) marked.add(parent);
    }
  }

  /** Copies the tainted objects, and the others that `also` picks. Gives the root's copy. */
  copy(also: (shape: Shape) => boolean, mended?: Vertex): unknown {
    const copies = (this.#copies = new Map(this.#earlier));
    if (mended) copies.set(mended.source, mended.source);
    const chosen = this.#vertices.filter(
      (vertex) => !copies.has(vertex.source) && (this.#tainted.has(vertex) || (vertex.shape && also(vertex.shape))),
    );
    for (const vertex of chosen) copies.set(vertex.source, this.#emptyCopyOf(vertex));
    const later = scrubberOfRest(copies, this.#redactor);
    chosen.forEach((vertex) => this.#fill(vertex, later));
    return this.#copyOf(this.root.source);
  }

  /** The masked parts, pointing to the copies. */
  partsOf(vertex: Vertex): Part[] {
    const { parts = [] } = this.#masked.get(vertex) ?? vertex.shape ?? {};
    return parts.map((part) => {
      if (part.isDeferred || (typeof part.value !== "object" && typeof part.key !== "object")) return part;
      const key = this.#copyOf(part.key);
      const value = this.#copyOf(part.value);
      return key === part.key && value === part.value ? part : { ...part, key, value };
    });
  }

  /** Gives the masked parts, if one of them held a value. */
  #mask(vertex: Vertex, shape: Shape): Part[] | undefined {
    const parts = maskParts(shape, this.#redactor);
    const content = shape.content && this.#redactor.redact(shape.content);
    if (parts || content !== shape.content) this.#masked.set(vertex, { parts: parts ?? shape.parts, content });
    return parts;
  }

  #fill(vertex: Vertex, later: (source: object) => unknown): void {
    const copy = this.#copies.get(vertex.source);
    if (vertex.shape && isObject(copy)) fill(copy, vertex.shape.kind, this.partsOf(vertex), later);
  }

  #emptyCopyOf(vertex: Vertex): unknown {
    const { source, shape, region } = vertex;
    if (shape) return emptyCopy(source, shape, (this.#masked.get(vertex) ?? shape).content);
    return (region === "crowd" ? emptyPool(source) : undefined) ?? UNREAD;
  }

  #copyOf(value: unknown): unknown {
    return isObject(value) ? (this.#copies.get(value) ?? value) : value;
  }

  /** Scrubs an object that was left for later, and adds the copies that it makes to those of its error. */
  static rest(source: object, copies: Map<unknown, unknown>, redactor: Redactor): unknown {
    const scrubbing = new Scrubbing(source, "machine", redactor, copies);
    scrubbing.spread();
    scrubbing.cutOffCrowds();
    const copy = scrubbing.copy(() => false);
    for (const [original, made] of scrubbing.#copies) copies.set(original, made);
    return copy;
  }
}

/** All share the copies, so that a cycle stays one and does not unroll without end. */
function scrubberOfRest(copies: Map<unknown, unknown>, redactor: Redactor): (source: object) => unknown {
  return (source) => copies.get(source) ?? Scrubbing.rest(source, copies, redactor);
}
