/** An airfoil's mesh for viscous flow: a block of stretched elements, and ordinary triangles outside it. */
import { NONE, type Outline } from '../geometry/outline.ts';
import { distance, segmentDistance, type Point } from '../geometry/point.ts';
import { divideSection, FLUID, type AirfoilSizing } from './airfoil-sizes.ts';
import type { FixedEdge } from './boundary-edges.ts';
import { Draft } from './draft.ts';
import { fillBoundary } from './fill.ts';
import { LayerHeights } from './layer-heights.ts';
import { addBlock, addFacets } from './layers.ts';
import { elementCount, type Mesh } from './mesh.ts';
import type { Attempt, Tangle } from './mesher.ts';
import { scaledJacobian } from './quality.ts';
import type { SizeSource } from './size-field.ts';
import { FRAME } from './triangulation.ts';
import { wakeStations } from './wake.ts';
import { divideWall } from './wall.ts';

/** The size beside the block, over the length of the block's edge there. */
const RIM_SIZE = 1.5;
const LEAST_JACOBIAN = 0.1;

const closedLoop = (count: number, first: number, piece: FixedEdge['piece']): FixedEdge[] =>
  Array.from({ length: count }, (_, i) => ({ piece, start: first + i, end: first + ((i + 1) % count) }));

/** Fills the space between the block's rim and the far field. Returns the places where that was impossible. */
function addOuter(
  draft: Draft,
  rim: readonly number[],
  sizing: AirfoilSizing,
  refine: number,
  extra: readonly SizeSource[],
): Point[] {
  const { section, cost } = sizing;
  const { farField } = section;
  const beside = rim.map((node, i): SizeSource => {
    const [start, end] = [draft.point(node), draft.point(rim[(i + 1) % rim.length])];
    const size = RIM_SIZE * distance(start, end);
    return { start, end, startSize: size, endSize: size };
  });
  const sizes = sizing.field(refine, [...extra, ...beside]);
  const fractions = divideSection(section, farField, sizes);
  const far = fractions.slice(0, -1).map((s) => draft.addNode(farField.point(s)));
  addFacets(draft, farField, fractions, [...far, far[0]]);

  const nodes = [...rim, ...far];
  const vertices = nodes.map((node) => draft.point(node)).flatMap(([x, y]) => [x, y, sizes.at(x, y, FLUID)]);
  const edges = [
    ...closedLoop(rim.length, 0, { left: NONE, right: FLUID }),
    ...closedLoop(far.length, rim.length, farField),
  ];
  const { triangulation, tangled } = fillBoundary({ vertices, edges }, sizes, cost, refine);
  if (tangled.length > 0) return tangled.map(({ start, end }) => draft.halfway(nodes[start], nodes[end]));

  const { x, y, origin, region, vertexCount, triangleCount } = triangulation;
  for (let vertex = FRAME + nodes.length; vertex < vertexCount; vertex++)
    nodes.push(draft.addNode([x[vertex], y[vertex]]));
  const nodeAt = (edge: number): number => nodes[origin[edge] - FRAME];
  for (let edge = 0; edge < 3 * triangleCount; edge += 3) {
    if (region[edge / 3] === FLUID)
      draft.addTriangle(nodeAt(edge), nodeAt(edge + 1), nodeAt(edge + 2), FLUID);
  }
  return [];
}

function invalidPlaces(mesh: Mesh): Point[] {
  const { nodes, elements } = mesh;
  const places: Point[] = [];
  for (let element = 0; element < elementCount(mesh); element++) {
    if (scaledJacobian(nodes, elements, element) > LEAST_JACOBIAN) continue;
    places.push([nodes[2 * elements[6 * element + 3]], nodes[2 * elements[6 * element + 3] + 1]]);
  }
  return places;
}

/** Where the mesh fails, the edge below is reported. Halving it also makes the block thinner there. */
export function meshViscous(
  outline: Outline,
  sizing: AirfoilSizing,
  reynolds: number,
  refine: number,
  extra: readonly SizeSource[],
): Attempt {
  const { section, flow } = sizing;
  const { surface } = section;
  const sizes = sizing.field(refine, extra);
  const heights = new LayerHeights(reynolds, flow.turbulent, sizing.fineness(refine));
  const wall = divideWall(section, sizes);
  const draft = new Draft();
  const wake = wakeStations(section, wall, flow.alpha, sizes, heights);
  const { feet, rim } = addBlock(draft, wall, wake, heights);

  const floor = feet
    .slice(1)
    .map((foot, i): Tangle => ({ piece: surface, start: draft.point(feet[i]), end: draft.point(foot) }));
  const edgesBelow = (places: readonly Point[]): Tangle[] => {
    const nearest = places.map((place) => {
      const distances = floor.map(({ start, end }) => segmentDistance(place, start, end));
      return floor[distances.reduce((best, each, i) => (each < distances[best] ? i : best), 0)];
    });
    return [...new Set(nearest)];
  };
  const crossings = addOuter(draft, rim, sizing, refine, extra);
  if (crossings.length > 0) return { tangled: edgesBelow(crossings) };
  const mesh = draft.finish(outline);
  return { mesh, tangled: edgesBelow(invalidPlaces(mesh)) };
}
