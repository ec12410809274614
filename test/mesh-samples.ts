/** Small mesh files in each format, and independent checks of what is read from them. */
import { expect } from 'vitest';
import { importedMesh } from '../solver/case/mesh-file.ts';
import { elementCount } from '../solver/mesh/mesh.ts';

/** By the number of nodes: Gmsh's type and VTK's. */
const types = [
  { 1: [15, 1] },
  { 2: [1, 3], 3: [8] },
  { 3: [2, 5], 4: [3, 9], 6: [9] },
  { 4: [4, 10], 5: [7, 14], 6: [6, 13], 8: [5, 12] },
];
const typeOf = ({ dimension }, cell) => types[dimension][cell.length];
const count = (length) => [...Array(length).keys()];
const digits = (text) => text.split(' ').map((word) => [...word].map(Number));

/** The cells of a unit square or cube, by its corners in Gmsh's order; 8 is its centre. */
const fillings = {
  quadrilateral: digits('0123'),
  triangle: digits('012 023'),
  hexahedron: digits('01234567'),
  prism: digits('012456 023467'),
  pyramid: digits('01238 47658 04518 15628 26738 37408'),
  tetrahedron: digits('0126 0236 0376 0746 0456 0516'),
};
const corners = digits('000 100 110 010 001 101 111 011');

/**
 * A grid whose unit square or cube is mapped by `place`. Nodes that it puts at one point are one. `sides` names the
 * sides of a plane grid: y = 0, x = 1, y = 1 and x = 0.
 */
export function grid(shape, counts, place = (...point) => point, sides = []) {
  const [nodes, numbers] = [[], new Map()];
  const node = (index) => {
    const point = [...place(...counts.map((parts, k) => index[k] / parts)), 0].slice(0, 3);
    const key = point.map((x) => Math.round(1e11 * x) + 0).join();
    if (!numbers.has(key)) numbers.set(key, nodes.push(point) - 1);
    return numbers.get(key);
  };
  const [nx, ny, nz = 1] = counts;
  const cells = count(nx * ny * nz).flatMap((box) => {
    const origin = [box % nx, Math.floor(box / nx) % ny, Math.floor(box / nx / ny)];
    const corner = (k) => node(origin.map((start, axis) => start + (corners[k]?.[axis] ?? 0.5)));
    return fillings[shape].map((cell) => cell.map(corner));
  });
  const edges = (side) =>
    count(counts[side % 2]).map((i) =>
      [i, i + 1].map((at) =>
        node(
          [
            [at, 0],
            [nx, at],
            [at, ny],
            [0, at],
          ][side],
        ),
      ),
    );
  const named = sides.flatMap((name, side) => (name ? [{ name, dimension: 1, cells: edges(side) }] : []));
  return { nodes, groups: [{ name: 'body', dimension: counts.length, cells }, ...named] };
}

/** The ring from radius 1 to 2, with `around` edges on each circle. */
export const annulus = (shape, around, layers, radius = (v) => 1 + v) =>
  grid(
    shape,
    [around, layers],
    (u, v) => [Math.cos, Math.sin].map((part) => radius(v) * part(2 * Math.PI * u)),
    ['inner', undefined, 'outer'],
  );

export const joined = (first, second) => ({
  nodes: [...first.nodes, ...second.nodes],
  groups: [
    ...first.groups,
    ...second.groups.map((group) => ({
      ...group,
      cells: group.cells.map((cell) => cell.map((node) => node + first.nodes.length)),
    })),
  ],
});

export function su2({ nodes, groups: [body, ...markers] }) {
  const rows = (group) => group.cells.map((cell) => [typeOf(group, cell)[1], ...cell].join(' '));
  return [
    `NDIME= ${body.dimension}`,
    `NELEM= ${body.cells.length}`,
    ...rows(body),
    `NPOIN= ${nodes.length}`,
    ...nodes.map((point) => point.slice(0, body.dimension).join(' ')),
    `NMARK= ${markers.length}`,
    ...markers.flatMap((own) => [
      `MARKER_TAG= ${own.name}`,
      `MARKER_ELEMS= ${own.cells.length}`,
      ...rows(own),
    ]),
    '',
  ].join('\n');
}

/** Text, or bytes if `order` is 'LE' or 'BE'. `tag` gives each node its tag. */
export function gmsh({ nodes, groups }, { version = 2.2, order, tag = (node) => node + 1 } = {}) {
  const parts = [];
  const text = (...lines) => parts.push(Buffer.from(lines.map((line) => `${line}\n`).join('')));
  /** One kind for each value, the last repeating: i for an int, s for a size_t, d for a double. */
  const record = (kinds, ...values) => {
    if (!order) return text(values.join(' '));
    values.forEach((value, k) => {
      const kind = kinds[k] ?? kinds.at(-1);
      const bytes = Buffer.alloc(kind === 'i' ? 4 : 8);
      bytes[`write${{ i: 'Int32', s: 'BigUInt64', d: 'Double' }[kind]}${order}`](
        kind === 's' ? BigInt(value) : value,
      );
      parts.push(bytes);
    });
  };
  const section = (name, write) => {
    text(`$${name}`);
    write();
    text(`${order ? '\n' : ''}$End${name}`);
  };
  section('MeshFormat', () => {
    text(`${version} ${order ? 1 : 0} 8`);
    if (order) record('i', 1);
  });
  const names = groups.flatMap(({ name, dimension }, i) => (name ? [`${dimension} ${i + 1} "${name}"`] : []));
  section('PhysicalNames', () => text(names.length, ...names));
  const total = groups.reduce((sum, { cells }) => sum + cells.length, 0);
  if (version > 4) {
    section('Entities', () => {
      record('s', ...count(4).map((own) => groups.filter(({ dimension }) => dimension === own).length));
      for (const [i, { name, dimension }] of [...groups.entries()].sort(
        ([, a], [, b]) => a.dimension - b.dimension,
      )) {
        const [box, own] = [Array(dimension ? 6 : 3).fill(0), name ? [i + 1] : []];
        record(
          `i${'d'.repeat(box.length)}s${name ? 'i' : ''}s`,
          i + 1,
          ...box,
          own.length,
          ...own,
          ...(dimension ? [0] : []),
        );
      }
    });
  }
  section('Nodes', () => {
    if (version < 4) {
      text(nodes.length);
      return nodes.forEach((point, node) => record('id', tag(node), ...point));
    }
    record('s', 1, nodes.length, 1, nodes.length);
    record('iiis', groups[0].dimension, 1, 0, nodes.length);
    nodes.forEach((_, node) => record('s', tag(node)));
    nodes.forEach((point) => record('d', ...point));
  });
  section('Elements', () => {
    let number = 0;
    if (version < 4) text(total);
    else record('s', groups.length, total, 1, total);
    groups.forEach((group, i) => {
      const [[type], tags] = [typeOf(group, group.cells[0]), [group.name ? i + 1 : 0, i + 1]];
      if (version > 4) record('iiis', group.dimension, i + 1, type, group.cells.length);
      else if (order) record('i', type, group.cells.length, 2);
      const head = version > 4 ? [] : order ? tags : [type, 2, ...tags];
      for (const cell of group.cells) record(version > 4 ? 's' : 'i', ++number, ...head, ...cell.map(tag));
    });
  });
  return order ? Buffer.concat(parts) : Buffer.concat(parts).toString();
}

/** A case of a file's text or bytes. */
export const meshCase = (content, { geometry, ...more } = {}) => ({
  geometry: { kind: 'mesh', file: 'part.msh', ...geometry },
  files: { 'part.msh': content },
  physics: { kind: 'heat', conductivity: 1, boundaries: {} },
  ...more,
});

export function load(content, more) {
  const [settings, notices] = [meshCase(content, more), []];
  const imported = importedMesh(settings, settings.geometry, (notice) => notices.push(notice));
  return { imported, mesh: imported.mesh(), notices: notices.join('\n') };
}

export const pointOf = ({ nodes, dimension }, node) => [
  ...nodes.subarray(dimension * node, dimension * (node + 1)),
];
const rowsOf = (values, length) =>
  count(values.length / length).map((i) => [...values.subarray(length * i, length * (i + 1))]);
const edges = digits('01 12 20 03 13 23');

export const facetsOn = (mesh, name) =>
  rowsOf(mesh.facets, 3 * mesh.dimension - 3).filter(
    (_, i) => mesh.boundaries[mesh.facetBoundary[i]] === name,
  );
export const pointsOn = (mesh, name) =>
  [...new Set(facetsOn(mesh, name).flat())].map((node) => pointOf(mesh, node));

/** At barycentric coordinates. */
function jacobian(mesh, element, shares) {
  const points = element.map((node) => pointOf(mesh, node));
  const slope = (k, axis) =>
    (4 * shares[k] - 1) * points[k][axis] +
    points.slice(shares.length).reduce((sum, point, edge) => {
      const [a, b] = edges[edge];
      return sum + 4 * point[axis] * (a === k ? shares[b] : b === k ? shares[a] : 0);
    }, 0);
  const [u, v, w = [0, 0, 1]] = count(mesh.dimension).map((k) =>
    count(3).map((axis) => (axis < mesh.dimension ? slope(k + 1, axis) - slope(0, axis) : 0)),
  );
  return count(3).reduce(
    (sum, k) => sum + u[k] * (v[(k + 1) % 3] * w[(k + 2) % 3] - v[(k + 2) % 3] * w[(k + 1) % 3]),
    0,
  );
}

/** Expects valid elements that conform, with a named facet on each free side. Returns the area or volume. */
export function checkedVolume(mesh) {
  const { dimension, vertexCount } = mesh;
  const elements = rowsOf(mesh.elements, mesh.elements.length / elementCount(mesh));
  const turning = (vertices) => {
    const first = vertices.indexOf(Math.min(...vertices));
    return (dimension === 2 ? vertices : count(3).map((k) => vertices[(first + k) % 3])).join();
  };
  const [free, middles, faults] = [new Set(), new Map(), []];
  // Exact for cubics: weights on the vertices and on the centres of the sides.
  const [onVertex, onSide] = dimension === 2 ? [0, 1 / 6] : [1 / 240, 9 / 240];
  let volume = 0;
  for (const element of elements) {
    for (const side of digits(dimension === 2 ? '01 12 20' : '012 031 132 023')) {
      const vertices = side.map((k) => element[k]);
      if (free.has(turning(vertices))) faults.push(`overlap at ${vertices}`);
      if (!free.delete(turning(vertices.toReversed()))) free.add(turning(vertices));
    }
    element.forEach((node, k) => {
      const key = edges[k - dimension - 1]
        ?.map((end) => element[end])
        .sort()
        .join();
      if (node < vertexCount !== k <= dimension || (key && (middles.get(key) ?? node) !== node))
        faults.push(`node ${node}`);
      if (key) middles.set(key, node);
    });
    for (const k of count(dimension + 1)) {
      const [atVertex, atSide] = [
        [1, 0],
        [0, 1 / dimension],
      ].map(([own, other]) =>
        jacobian(
          mesh,
          element,
          count(dimension + 1).map((j) => (j === k ? own : other)),
        ),
      );
      if (!(Math.min(atVertex, atSide) > 0)) faults.push(`inverted ${element}`);
      volume += onVertex * atVertex + onSide * atSide;
    }
  }
  rowsOf(mesh.facets, 3 * dimension - 3).forEach((facet, i) => {
    if (mesh.facetBoundary[i] >= 0) free.delete(turning(facet.slice(0, dimension)));
    if (middles.get(facet.slice(0, 2).sort().join()) !== facet[dimension]) faults.push(`facet ${facet}`);
  });
  expect([...faults, ...free].slice(0, 5)).toEqual([]);
  expect(vertexCount + middles.size).toBe(mesh.nodes.length / dimension);
  return volume;
}
