/** Directed edges as cycles that visit no vertex twice. Edges that lead nowhere are left out. */
export function findCycles<Edge, Key>(
  edges: readonly Edge[],
  from: (edge: Edge) => Key,
  to: (edge: Edge) => Key,
): Edge[][] {
  const leaving = Map.groupBy(edges, from);
  const cycles: Edge[][] = [];
  for (const origin of leaving.keys()) {
    const path: Edge[] = [];
    const reached = new Map<Key, number>();
    for (let vertex = origin, edge; (edge = leaving.get(vertex)?.pop());) {
      reached.set(vertex, path.push(edge) - 1);
      vertex = to(edge);
      const since = reached.get(vertex);
      if (since === undefined) continue;
      const cycle = path.splice(since);
      for (const passed of cycle) reached.delete(from(passed));
      cycles.push(cycle);
    }
  }
  return cycles;
}
