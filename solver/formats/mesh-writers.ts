/** A mesh in the text formats of Gmsh (2.2, which every reader of .msh takes) and SU2. */
import {
  elementCount,
  nodeCount,
  nodesPerElement,
  nodesPerFacet,
  type Mesh,
  type NodalField,
} from '../mesh/mesh.ts';
import { EDGE_ENDS } from '../mesh/tetrahedra.ts';
import { distinctNames } from './distinct-names.ts';
import { nodeAt } from './space.ts';
import { turnedOver } from './surface.ts';

/** By dimension: a point, and the quadratic line, triangle and tetrahedron. */
const gmshTypes = [15, 8, 9, 11];
/** By dimension: VTK's numbers for a point, and for the straight line, triangle and tetrahedron. */
const su2Types = [1, 3, 5, 10];

interface Group {
  name: string;
  dimension: number;
  cells: number[][];
}

const range = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

function elementNodes(mesh: Mesh, element: number): number[] {
  const count = nodesPerElement(mesh);
  return [...mesh.elements.subarray(count * element, count * (element + 1))];
}

/** Both formats have the normals of a surface point outward. */
function boundaryGroups(mesh: Mesh): Group[] {
  const count = nodesPerFacet(mesh);
  const groups = mesh.boundaries.map((name): Group => ({ name, dimension: mesh.dimension - 1, cells: [] }));
  mesh.facetBoundary.forEach((boundary, facet) => {
    const nodes = [...mesh.facets.subarray(count * facet, count * (facet + 1))];
    groups[boundary]?.cells.push(mesh.dimension === 3 ? turnedOver(nodes) : nodes);
  });
  return groups.filter(({ cells }) => cells.length > 0);
}

/** Each edge once: its ends, then its middle. */
export function edgesOf(mesh: Mesh): number[][] {
  const edges: number[][] = [];
  for (const element of range(elementCount(mesh))) {
    const nodes = elementNodes(mesh, element);
    nodes.slice(mesh.dimension + 1).forEach((middle, k) => {
      edges[middle - mesh.vertexCount] ??= [nodes[EDGE_ENDS[2 * k]], nodes[EDGE_ENDS[2 * k + 1]], middle];
    });
  }
  return edges;
}

function markGroups(mesh: Mesh): Group[] {
  const edges = mesh.marks?.length ? edgesOf(mesh) : [];
  return (mesh.marks ?? []).flatMap(({ name, nodes }) => {
    const lines = [...nodes]
      .filter((node) => node >= mesh.vertexCount)
      .map((node) => edges[node - mesh.vertexCount]);
    const covered = new Set(lines.flat());
    const points = [...nodes].filter((node) => !covered.has(node)).map((node) => [node]);
    return [points, lines].flatMap((cells, dimension) =>
      cells.length > 0 ? { name, dimension, cells } : [],
    );
  });
}

/** Gmsh takes scalars, and vectors of three. */
function nodeData({ name, components, values }: NodalField): { name: string; rows: string[] }[] {
  const rows = (columns: number[]): string[] =>
    range(values.length / components).map(
      (node) =>
        `${node + 1} ${columns.map((k) => (k < components ? values[components * node + k] : 0)).join(' ')}`,
    );
  if (components <= 3) return [{ name, rows: rows(components === 1 ? [0] : [0, 1, 2]) }];
  return range(components).map((k) => ({ name: `${name} ${k + 1}`, rows: rows([k]) }));
}

export function writeGmsh(mesh: Mesh, fields: NodalField[]): string {
  const { dimension } = mesh;
  const regions = mesh.regions.map((name): Group => ({ name, dimension, cells: [] }));
  mesh.elementRegion.forEach((region, element) => {
    const nodes = elementNodes(mesh, element);
    // Gmsh has a tetrahedron's edge 23 before 13.
    regions[region].cells.push(dimension === 3 ? nodes.toSpliced(8, 2, nodes[9], nodes[8]) : nodes);
  });
  const groups = [...markGroups(mesh), ...boundaryGroups(mesh), ...regions];
  const quoted = (name: string): string => `"${name.replace(/["\\\p{Cc}]/gu, '_')}"`;
  const section = (title: string, rows: string[], head: unknown[] = []): string =>
    `$${title}\n${[...head, rows.length].join('\n')}\n${rows.join('\n')}\n$End${title}\n`;
  const cells = groups.flatMap((group, i) =>
    group.cells.map(
      (nodes) =>
        `${gmshTypes[group.dimension]} 2 ${i + 1} ${i + 1} ${nodes.map((node) => node + 1).join(' ')}`,
    ),
  );
  return [
    '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n',
    section(
      'PhysicalNames',
      groups.map((group, i) => `${group.dimension} ${i + 1} ${quoted(group.name)}`),
    ),
    section(
      'Nodes',
      range(nodeCount(mesh)).map((node) => `${node + 1} ${nodeAt(mesh, node).join(' ')}`),
    ),
    section(
      'Elements',
      cells.map((cell, i) => `${i + 1} ${cell}`),
    ),
    ...fields
      .flatMap(nodeData)
      .map(({ name, rows }) =>
        section('NodeData', rows, [1, quoted(name), 1, 0, 3, 0, rows[0].split(' ').length - 1]),
      ),
  ].join('');
}

/** The vertices only. Names keep the characters that a list of markers in SU2's settings can hold. */
export function writeSu2(mesh: Mesh): string {
  const { dimension, vertexCount } = mesh;
  const cell = (own: number, nodes: number[]): string =>
    `${su2Types[own]} ${nodes.slice(0, own + 1).join(' ')}`;
  const boundaries = boundaryGroups(mesh);
  const names = distinctNames(
    boundaries.map(({ name }) => name),
    /[^\w.-]/gu,
  );
  return [
    `NDIME= ${dimension}`,
    `NELEM= ${elementCount(mesh)}`,
    ...range(elementCount(mesh)).map(
      (element) => `${cell(dimension, elementNodes(mesh, element))} ${element}`,
    ),
    `NPOIN= ${vertexCount}`,
    ...range(vertexCount).map((node) => `${nodeAt(mesh, node).slice(0, dimension).join(' ')} ${node}`),
    `NMARK= ${boundaries.length}`,
    ...boundaries.flatMap(({ cells }, i) => [
      `MARKER_TAG= ${names[i]}`,
      `MARKER_ELEMS= ${cells.length}`,
      ...cells.map((nodes) => cell(dimension - 1, nodes)),
    ]),
    '',
  ].join('\n');
}
