// Reads all that an object leads to, nearest first, so that depth costs no stack and a limit cuts off what is farthest.

import { isCrowd, isMachine } from "./crowds.js";
import { withoutDeprecations } from "./deprecated.js";
import type { Part } from "./part.js";
import { read, type Shape } from "./read.js";

/** The most properties and entries that are read from one root. */
const MOST_PARTS = 250_000;
/** The most of those that are in the machinery behind errors, in case it has a crowd of an unknown form. */
const MOST_MACHINE_PARTS = 5_000;

/**
 * What lies behind an `error` is its own, up to the first `machine`, and a `crowd` is not read. `data` is not behind an
 * error, and in the `whole` an error is an object like any other.
 */
export type Region = "whole" | "data" | "error" | "machine" | "crowd";

export interface Vertex {
  readonly source: object;
  region: Region;
  /** Missing if the object is a crowd, is past the limit, or refused to be read. */
  shape?: Shape;
  /** The objects that point to it. */
  readonly parents: Vertex[];
  /** The first way to it. The root has none. */
  readonly foundAt?: { readonly parent: Vertex; readonly key: unknown };
}

function regionOf(source: object, parent: Vertex): Region {
  if (parent.region === "data" || parent.region === "whole") return parent.region;
  if (isCrowd(source, parent.source, parent.region === "machine")) return "crowd";
  return parent.region === "machine" || isMachine(source) ? "machine" : "error";
}

export class Graph {
  /** Nearest first. */
  readonly vertices: Vertex[];
  isCut = false;
  readonly #bySource = new Map<object, Vertex>();
  #room = MOST_PARTS;
  #machineRoom = MOST_MACHINE_PARTS;

  constructor(root: object, region: Region) {
    this.vertices = [{ source: root, region, shape: undefined, parents: [], foundAt: undefined }];
    this.#bySource.set(root, this.vertices[0] as Vertex);
  }

  /** `look` gets each object before what it points to is read. What is `known` is not read again. */
  readAll(look?: (vertex: Vertex, shape: Shape) => void, known?: ReadonlyMap<unknown, unknown>): this {
    withoutDeprecations(() => {
      // An array visits what is added while it is iterated.
      for (const vertex of this.vertices) {
        const shape = vertex.region === "crowd" || known?.has(vertex.source) ? undefined : this.#read(vertex);
        if (!shape) continue;
        look?.(vertex, shape);
        this.#linkParts(vertex, shape.parts);
      }
    });
    return this;
  }

  #read(vertex: Vertex): Shape | undefined {
    const isInMachine = vertex.region === "machine";
    const room = isInMachine ? Math.min(this.#room, this.#machineRoom) : this.#room;
    const shape = (vertex.shape = room > 0 ? read(vertex.source, room) : undefined);
    if (room <= 0 || shape?.isCut) this.isCut = true;
    if (!shape) return undefined;
    this.#room -= shape.parts.length;
    if (isInMachine) this.#machineRoom -= shape.parts.length;
    if (shape.kind === "error" && vertex.region === "data") vertex.region = "error";
    return shape;
  }

  #linkParts(parent: Vertex, parts: readonly Part[]): void {
    for (let index = 0; index < parts.length; index++) {
      const { key, value, isDeferred } = parts[index] as Part;
      if (typeof key === "object" && key) this.#link(parent, key, undefined);
      if (typeof value === "object" && value && !isDeferred) this.#link(parent, value, key);
    }
  }

  #link(parent: Vertex, source: object, key: unknown): void {
    const known = this.#bySource.get(source);
    if (known) return void known.parents.push(parent);
    const region = regionOf(source, parent);
    const vertex = { source, region, shape: undefined, parents: [parent], foundAt: { parent, key } };
    this.#bySource.set(source, vertex);
    this.vertices.push(vertex);
  }
}

/** For callers that may leave nothing out. */
export function readAll(root: object, subject: string): Iterable<Vertex> {
  const { vertices, isCut } = new Graph(root, "whole").readAll();
  if (isCut) throw new RangeError(`${subject} leads to more than 250,000 properties, which is too many to search.`);
  return vertices;
}
