/** The tree of fronts that an order of elimination gives (Liu, 1990), with small fronts merged into their parents. */
import type { NodeGraph } from './node-graph.ts';
import type { Groups } from './skeleton.ts';

/** The groups are the pivots of the fronts, children before parents and each subtree in one stretch. */
export interface FrontTree extends Groups {
  /** -1 for a root. */
  parent: Int32Array;
  /** Numbers of unknowns. */
  pivots: Int32Array;
  border: Int32Array;
}

export const frontFlops = (pivots: number, border: number): number =>
  (2 / 3) * pivots ** 3 + 2 * pivots * border * (pivots + border);

export const frontEntries = (pivots: number, border: number): number => pivots * (pivots + 2 * border);

/** The time for a front and a few solves with it, in flops: entries are read, and the border is passed on. */
export const frontCost = (pivots: number, border: number): number =>
  frontFlops(pivots, border) + 30 * frontEntries(pivots, border) + (16 * border + 200) * border + 10_000;

export function groupOfNodes({ count, start, nodes }: Groups): Int32Array {
  const groupOf = new Int32Array(nodes.length);
  for (let group = 0; group < count; group++) {
    for (let k = start[group]; k < start[group + 1]; k++) groupOf[nodes[k]] = group;
  }
  return groupOf;
}

/**
 * The elimination tree of the groups, with their sizes. A node is in the border of the groups on the paths from
 * its earlier neighbours up to its own group, and the top of such a path is a child of that group.
 */
function eliminationTree(graph: NodeGraph, groups: Groups): FrontTree {
  const { start, neighbours, first } = graph;
  const groupOf = groupOfNodes(groups);
  const parent = new Int32Array(groups.count).fill(-1);
  const pivots = new Int32Array(groups.count);
  const border = new Int32Array(groups.count);
  const marks = new Int32Array(groups.count).fill(-1);
  const climbFrom = (node: number): void => {
    const own = groupOf[node];
    const width = first[node + 1] - first[node];
    pivots[own] += width;
    for (let k = start[node], end = start[node + 1]; k < end; k++) {
      for (let group = groupOf[neighbours[k]]; group < own && marks[group] !== node; group = parent[group]) {
        marks[group] = node;
        border[group] += width;
        if (parent[group] < 0) parent[group] = own;
      }
    }
  };
  groups.nodes.forEach(climbFrom);
  return { ...groups, parent, pivots, border };
}

/** Merges where that lowers the cost (after Ashcraft and Grimes, 1989). Returns the group that takes in each group. */
function amalgamate({ count, parent, pivots, border }: FrontTree): Int32Array {
  const host = new Int32Array(count);
  const firstChild = new Int32Array(count).fill(-1);
  const sibling = new Int32Array(count);
  for (let group = 0; group < count; group++) {
    host[group] = group;
    for (let child = firstChild[group]; child >= 0; child = sibling[child]) {
      const apart = frontCost(pivots[child], border[child]) + frontCost(pivots[group], border[group]);
      if (frontCost(pivots[child] + pivots[group], border[group]) > apart) continue;
      host[child] = group;
      pivots[group] += pivots[child];
    }
    const above = parent[group];
    if (above < 0) continue;
    // Children are listed by falling border, since the widest adds the fewest zeros.
    let before = -1;
    let after = firstChild[above];
    while (after >= 0 && border[after] > border[group]) [before, after] = [after, sibling[after]];
    sibling[group] = after;
    if (before < 0) firstChild[above] = group;
    else sibling[before] = group;
  }
  for (let group = count - 1; group >= 0; group--) host[group] = host[host[group]];
  return host;
}

/** The place of each host in a postorder of the hosts, and their number. */
function postorder(parent: Int32Array, host: Int32Array): { place: Int32Array; count: number } {
  const below = new Int32Array(host.length);
  const place = new Int32Array(host.length);
  let count = 0;
  for (let group = 0; group < host.length; group++) {
    if (host[group] !== group) continue;
    count++;
    if (parent[group] >= 0) below[host[parent[group]]] += below[group] + 1;
  }
  // From here on, `below` is where the next child of a placed host ends.
  for (let group = host.length - 1, nextRoot = count - 1; group >= 0; group--) {
    if (host[group] !== group) continue;
    const size = below[group] + 1;
    place[group] = size + (parent[group] < 0 ? (nextRoot -= size) : (below[host[parent[group]]] -= size));
    below[group] = place[group] - 1;
  }
  return { place, count };
}

export function frontTree(graph: NodeGraph, groups: Groups): FrontTree {
  const fine = eliminationTree(graph, groups);
  const host = amalgamate(fine);
  const { place, count } = postorder(fine.parent, host);
  const tree: FrontTree = {
    count,
    start: new Int32Array(count + 1),
    nodes: new Int32Array(graph.size),
    parent: new Int32Array(count),
    pivots: new Int32Array(count),
    border: new Int32Array(count),
  };
  for (let group = 0; group < fine.count; group++) {
    const front = place[host[group]];
    tree.start[front] += fine.start[group + 1] - fine.start[group];
    if (host[group] !== group) continue;
    tree.parent[front] = fine.parent[group] < 0 ? -1 : place[host[fine.parent[group]]];
    tree.pivots[front] = fine.pivots[group];
    tree.border[front] = fine.border[group];
  }
  for (let front = 1; front <= count; front++) tree.start[front] += tree.start[front - 1];
  for (let group = fine.count - 1; group >= 0; group--) {
    const front = place[host[group]];
    for (let k = fine.start[group + 1] - 1; k >= fine.start[group]; k--)
      tree.nodes[--tree.start[front]] = fine.nodes[k];
  }
  return tree;
}
