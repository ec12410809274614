/** The size of a mesh, and how well its elements are shaped. */
import { elementCount, nodeCount, nodesPerElement, type Mesh } from './mesh.ts';
import { leastJacobian } from './quality.ts';
import { leastJacobian as leastSolidJacobian } from './solid-quality.ts';

export interface MeshSurvey {
  elements: number;
  nodes: number;
  meanQuality: number;
  /** How many elements have a quality in each tenth from 0 to 1. */
  histogram: number[];
  /** The worst first. `size` is the root mean square of the edges. */
  worst: { quality: number; at: number[]; size: number }[];
}

const [bins, listed] = [10, 3];

function meanSquareEdge({ dimension, nodes, elements }: Mesh, start: number): number {
  let sum = 0;
  for (let a = 1; a <= dimension; a++)
    for (let b = 0; b < a; b++)
      for (let k = 0; k < dimension; k++)
        sum += (nodes[dimension * elements[start + a] + k] - nodes[dimension * elements[start + b] + k]) ** 2;
  return (2 * sum) / (dimension * (dimension + 1));
}

/**
 * The mean ratio, with the least Jacobian in place of the volume so that curving counts: 1 for a regular element,
 * and 0 for a flat or invalid one. A regular simplex with unit edges has the Jacobian sqrt(3/4), or sqrt(1/2) in 3D.
 */
function qualities(mesh: Mesh): Float64Array {
  const { dimension, nodes, elements } = mesh;
  if (dimension === 1) return new Float64Array(elementCount(mesh)).fill(1);
  const [least, regular] =
    dimension === 2 ? [leastJacobian, Math.sqrt(3 / 4)] : [leastSolidJacobian, Math.SQRT1_2];
  return new Float64Array(elementCount(mesh)).map((_, element) => {
    const size = Math.max(0, least(nodes, elements, element) / regular) ** (2 / dimension);
    return Math.min(1, size / meanSquareEdge(mesh, element * nodesPerElement(mesh))) || 0;
  });
}

export function elementCentre(mesh: Mesh, element: number): number[] {
  const { dimension, nodes } = mesh;
  const width = nodesPerElement(mesh);
  const own = mesh.elements.subarray(element * width, (element + 1) * width);
  return Array.from(
    { length: dimension },
    (_, k) => own.reduce((sum, node) => sum + nodes[dimension * node + k], 0) / width,
  );
}

export function surveyMesh(mesh: Mesh): MeshSurvey {
  const all = qualities(mesh);
  const histogram = new Array<number>(bins).fill(0);
  let worst: number[] = [];
  all.forEach((quality, element) => {
    histogram[Math.min(bins - 1, Math.floor(quality * bins))]++;
    if (worst.length < listed || quality < all[worst[listed - 1]])
      worst = [...worst, element].sort((a, b) => all[a] - all[b]).slice(0, listed);
  });
  return {
    elements: all.length,
    nodes: nodeCount(mesh),
    meanQuality: all.reduce((sum, quality) => sum + quality) / all.length,
    histogram,
    worst: worst.map((element) => ({
      quality: all[element],
      at: elementCentre(mesh, element),
      size: Math.sqrt(meanSquareEdge(mesh, element * nodesPerElement(mesh))),
    })),
  };
}
