// Reads all that an object leads to, nearest first, so that depth costs no stack and a limit cuts off what is farthest.

import { isObject, read, type Shape } from "./read.js";

/** The most properties and entries that are read from one root. */
const MOST_PARTS = 250_000;

export interface Vertex {
  readonly source: object;
  /** Missing if the object is past the limit, or refused to be read. */
  shape?: Shape;
  /** The objects that point to it. */
  readonly parents: Vertex[];
  /** The first way to it. The root has none. */
  readonly foundAt?: { readonly parent: Vertex; readonly key: unknown };
}

export interface Graph {
  readonly vertices: Map<unknown, Vertex>;
  readonly isCut: boolean;
}

export function readGraph(root: object): Graph {
  const vertices = new Map<unknown, Vertex>([[root, { source: root, parents: [] }]]);
  let room = MOST_PARTS;
  let isCut = false;
  // A Map visits what is added while it is iterated.
  for (const parent of vertices.values()) {
    if (room <= 0) return { vertices, isCut: true };
    parent.shape = read(parent.source, room);
    isCut ||= parent.shape?.isCut === true;
    const link = (source: unknown, key: unknown): void => {
      if (!isObject(source)) return;
      const child = vertices.get(source);
      if (child) child.parents.push(parent);
      else vertices.set(source, { source, parents: [parent], foundAt: { parent, key } });
    };
    for (const { key, value } of parent.shape?.parts ?? []) {
      room--;
      link(key, undefined);
      link(value, key);
    }
  }
  return { vertices, isCut };
}

/** For callers that may leave nothing out. */
export function readAll(root: object, subject: string): Iterable<Vertex> {
  const { vertices, isCut } = readGraph(root);
  if (isCut) throw new RangeError(`${subject} leads to more than 250,000 properties, which is too many to search.`);
  return vertices.values();
}
