/** Undirected graphs in compressed rows, in which every vertex is also its own neighbour. */

export interface Graph {
  size: number;
  start: Int32Array;
  neighbours: Int32Array;
}

export function counting(size: number): Int32Array {
  const numbers = new Int32Array(size);
  for (let i = 0; i < size; i++) numbers[i] = i;
  return numbers;
}

/** The graph among `vertices`, numbered by their place in that list. `local` is all -1, before and after. */
export function subgraph(graph: Graph, vertices: Int32Array, local: Int32Array): Graph {
  const size = vertices.length;
  let room = 0;
  for (let i = 0; i < size; i++) {
    local[vertices[i]] = i;
    room += graph.start[vertices[i] + 1] - graph.start[vertices[i]];
  }
  const start = new Int32Array(size + 1);
  const neighbours = new Int32Array(room);
  for (let i = 0, count = 0; i < size; i++) {
    for (let k = graph.start[vertices[i]], end = graph.start[vertices[i] + 1]; k < end; k++) {
      const other = local[graph.neighbours[k]];
      if (other >= 0) neighbours[count++] = other;
    }
    start[i + 1] = count;
  }
  for (let i = 0; i < size; i++) local[vertices[i]] = -1;
  return { size, start, neighbours };
}

/**
 * Breadth-first search from `root` among the vertices whose `distance` is -1. It lists those it reaches in
 * `queue` from `from` on, nearest first, and returns where the list ends.
 */
export function spread(
  graph: Graph,
  root: number,
  distance: Int32Array,
  queue: Int32Array,
  from = 0,
): number {
  const { start, neighbours } = graph;
  let end = from;
  queue[end++] = root;
  distance[root] = 0;
  for (let next = from; next < end; next++) {
    const vertex = queue[next];
    for (let k = start[vertex], last = start[vertex + 1]; k < last; k++) {
      const other = neighbours[k];
      if (distance[other] >= 0) continue;
      distance[other] = distance[vertex] + 1;
      queue[end++] = other;
    }
  }
  return end;
}
