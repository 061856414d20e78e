/** The strongly connected components that `roots` reach, each after those it leads to. Tarjan's, without recursion. */
export function* componentsOf<Vertex>(
  roots: readonly Vertex[],
  successorsOf: (vertex: Vertex) => Vertex[],
): Iterable<Vertex[]> {
  const open: Vertex[] = [];
  /** A vertex's place in `open`; infinite once its component is done. */
  const places = new Map<Vertex, number>();
  const path: { vertex: Vertex; unvisited: Vertex[]; lowest: number }[] = [];
  const enter = (vertex: Vertex): void => {
    places.set(vertex, open.length);
    path.push({ vertex, unvisited: successorsOf(vertex), lowest: open.length });
    open.push(vertex);
  };

  for (const root of roots) {
    if (!places.has(root)) enter(root);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const next = top.unvisited.pop();
      if (next !== undefined) {
        if (places.has(next)) top.lowest = Math.min(top.lowest, places.get(next) ?? Infinity);
        else enter(next);
        continue;
      }
      path.pop();
      const parent = path.at(-1);
      if (top.lowest === places.get(top.vertex)) {
        const component = open.splice(top.lowest);
        for (const member of component) places.set(member, Infinity);
        yield component;
      } else if (parent) parent.lowest = Math.min(parent.lowest, top.lowest);
    }
  }
}
