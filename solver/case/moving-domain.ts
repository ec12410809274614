/** A case's `motion` on one mesh: which nodes follow which body, and whether the mesh is still sound. */
import type { Facet } from '../discretization/cells.ts';
import { range } from '../discretization/simplex.ts';
import { ComputationError, InputError, type CasePath } from '../errors.ts';
import type { Arena } from '../linalg/heap.ts';
import { elementCount, nodeCount, nodesPerElement, type Mesh } from '../mesh/mesh.ts';
import { distortion } from '../mesh/quality.ts';
import type { Mover } from '../shape/moving-mesh.ts';
import { blended, distanceFrom, ellipticBlend, quinticBlend, radialBasis } from '../shape/spreading.ts';
import type { Spreading } from '../shape/spreading.ts';
import { unknownName } from '../suggest.ts';
import { formatPoint } from './coefficients.ts';
import { nodePosition } from './conditions.ts';
import { bodiesOf, type Body } from './motion.ts';
import type { Parameters } from './parameters.ts';
import type { Study } from './study.ts';

/** An element that keeps less of its shape than this counts as flat. */
const leastQuality = 0.01;
/** Quintic blending is the default if the next boundary is this many times as far as the body reaches. */
const room = 4;

const elementNodes = (mesh: Mesh, element: number): Int32Array =>
  mesh.elements.subarray(element * nodesPerElement(mesh), (element + 1) * nodesPerElement(mesh));

/** Of a straight line or a flat triangle, and of any length. */
function normalOf({ dimension }: Mesh, corners: readonly Float64Array[]): number[] {
  const [a, b] = [1, 2].map((i) => corners[0].map((x, k) => corners[Math.min(i, dimension - 1)][k] - x));
  if (dimension < 3) return dimension === 2 ? [a[1], -a[0]] : [1];
  return range(3).map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
}

export class MovingDomain {
  readonly bodies: readonly Body[];
  /** The boundaries that move, and those along which the mesh slides. */
  readonly moved: ReadonlySet<string>;
  readonly sliding: ReadonlySet<string>;
  readonly #study: Study;
  readonly #parameters: Parameters;
  readonly #mesh: Mesh;
  readonly #facets: readonly Facet[];
  /** Of each body. A node that two share belongs to the first. */
  readonly #nodes: Set<number>[] = [];

  constructor(study: Study, parameters: Parameters, mesh: Mesh, facets: readonly Facet[]) {
    const { sliding = [] } = study.case.motion ?? {};
    [this.#study, this.#parameters, this.#mesh, this.#facets] = [study, parameters, mesh, facets];
    this.bodies = bodiesOf(study, parameters);
    this.sliding = new Set(sliding);
    const named: string[] = [];
    const claim = (name: string, kind: string, known: readonly string[], path: CasePath): void => {
      if (!known.includes(name)) throw new InputError(unknownName(kind, name, known), path);
      if (named.includes(name)) throw new InputError(`"${name}" is named twice. Remove one.`, path);
      named.push(name);
    };
    let taken = new Set<number>();
    for (const { on, path } of this.bodies) {
      for (const name of on)
        claim(name, 'boundary or region', [...mesh.boundaries, ...mesh.regions], [...path, 'on']);
      const within = range(elementCount(mesh)).filter(
        (element) => on.length === 0 || on.includes(mesh.regions[mesh.elementRegion[element]]),
      );
      const own = new Set([
        ...facets.flatMap(({ boundary = '', nodes }) => (on.includes(boundary) ? [...nodes] : [])),
        ...within.flatMap((element) => [...elementNodes(mesh, element)]),
      ]);
      this.#nodes.push(own.difference(taken));
      taken = taken.union(own);
    }
    sliding.forEach((name, i) => claim(name, 'boundary', mesh.boundaries, ['motion', 'sliding', i]));
    const onAxis = ({ nodes }: Facet): boolean =>
      study.geometry.axisymmetric && nodes.every((node) => mesh.nodes[2 * node + 1] === 0);
    const carried = facets.filter((facet) => facet.nodes.some((node) => taken.has(node)) && !onAxis(facet));
    this.moved = new Set(carried.flatMap(({ boundary }) => boundary ?? [])).difference(this.sliding);
  }

  /** The body that carries all of a boundary. */
  bodyOf(boundary: string): Body | undefined {
    const own = this.#facets.filter((facet) => facet.boundary === boundary);
    return this.bodies.find(
      ({ on }, i) =>
        on.includes(boundary) || own.every(({ nodes }) => nodes.every((node) => this.#nodes[i].has(node))),
    );
  }

  /** None with springs, whose nodes are placed step by step. */
  movers(arena: Arena): Mover[] {
    if (this.#study.case.motion?.spread === 'springs') return [];
    const resting = this.#facets.filter(
      ({ boundary = '', sides }) => sides.length === 1 && !this.sliding.has(boundary),
    );
    const held = new Set([
      ...resting.flatMap(({ nodes }) => [...nodes]),
      ...this.#nodes.flatMap((own) => [...own]),
    ]);
    return this.bodies.flatMap((body, i) =>
      this.#nodes[i].size > 0
        ? { law: body.law, spreading: this.#spreading(arena, body, this.#nodes[i], held) }
        : [],
    );
  }

  /** Throws ComputationError unless the mesh can be solved on, with its nodes moved from `rest` to `nodes`. */
  check(rest: Float64Array, nodes: Float64Array, time: number): void {
    const mesh = this.#mesh;
    const fail = (what: string, node: number, advice: string): never => {
      const place = formatPoint(nodePosition({ ...mesh, nodes: rest }, node));
      throw new ComputationError(
        `At time ${Number(time.toPrecision(6))} the mesh ${what} near the point drawn at ${place}. ${advice}`,
      );
    };
    const broken = nodes.findIndex((x) => !Number.isFinite(x));
    if (broken >= 0)
      fail('has no position', Math.floor(broken / mesh.dimension), 'Check the laws of motion.');
    if (!(this.#quality(mesh, nodes) > leastQuality)) {
      const qualities = range(elementCount(mesh)).map((element) =>
        this.#quality(
          { ...mesh, elements: elementNodes(mesh, element), elementRegion: Int32Array.of(0) },
          nodes,
        ),
      );
      const worst = qualities.indexOf(qualities.reduce((a, b) => Math.min(a, b)));
      const advice = 'Make the motion smaller, give it more room, or choose another "spread".';
      fail('folds', elementNodes(mesh, worst)[0], advice);
    }
    if (this.#study.geometry.axisymmetric) {
      const lifted = mesh.facets.find((node) =>
        rest[2 * node + 1] === 0 ? Math.abs(nodes[2 * node + 1]) > 1e-12 : nodes[2 * node + 1] < 0,
      );
      if (lifted !== undefined) fail('leaves or crosses the axis', lifted, 'Check the displacement along y.');
    }
    for (const facet of this.#facets) {
      if (facet.boundary === undefined || !this.sliding.has(facet.boundary)) continue;
      const [before, after] = [rest, nodes].map((own) =>
        Array.from(facet.nodes, (node) => nodePosition({ ...mesh, nodes: own }, node)),
      );
      const normal = normalOf(mesh, before);
      const size = Math.hypot(...normal);
      const off = after.some(
        (point, i) =>
          Math.abs(normal.reduce((total, share, k) => total + share * (point[k] - before[i][k]), 0)) >
          1e-6 * size * size ** (1 / Math.max(1, mesh.dimension - 1)),
      );
      if (off)
        fail(`leaves "${facet.boundary}"`, facet.nodes[0], 'It can slide only where the motion is parallel.');
    }
  }

  #quality(mesh: Mesh, nodes: Float64Array): number {
    if (mesh.dimension > 1) return distortion(mesh, nodes);
    return range(elementCount(mesh)).reduce((least, element) => {
      const [start, end, middle] = elementNodes(mesh, element);
      const shorter = Math.min(nodes[middle] - nodes[start], nodes[end] - nodes[middle]);
      return Math.min(
        least,
        (3 * shorter - (nodes[end] - nodes[start] - shorter)) / (mesh.nodes[end] - mesh.nodes[start]),
      );
    }, 1);
  }

  #spreading(arena: Arena, body: Body, own: Set<number>, held: Set<number>): Spreading {
    const mesh = this.#mesh;
    const { spread } = this.#study.case.motion ?? {};
    if (own.size === held.size) return blended(new Float64Array(nodeCount(mesh)).fill(1));
    if (spread === 'rbf') return radialBasis(arena, mesh, own, held);
    if (spread === 'elliptic') return ellipticBlend(mesh, own, held);

    const extreme = (pick: typeof Math.min, nodes: Set<number>, measure: (node: number) => number): number =>
      nodes
        .values()
        .map(measure)
        .reduce((a, b) => pick(a, b));
    const centre = range(mesh.dimension).map((k) => {
      const [low, high] = [Math.min, Math.max].map((pick) =>
        extreme(pick, own, (node) => nodePosition(mesh, node)[k]),
      );
      return body.pivot ? this.#parameters.written(body.pivot[k]) : (low + high) / 2;
    });
    const distance = distanceFrom(mesh, centre);
    const [reach, clearance] = [
      extreme(Math.max, own, distance),
      extreme(Math.min, held.difference(own), distance),
    ];
    const isFree = this.sliding.size === 0 && clearance >= room * reach;
    if (!spread && !body.radii && !isFree) return ellipticBlend(mesh, own, held);
    const [inner, outer] = body.radii ?? [reach, clearance];
    const play = 1e-9 * clearance;
    if (inner >= reach - play && inner < outer && outer <= clearance + play)
      return quinticBlend(mesh, centre, [inner, outer]);
    const [near, far] = [reach, clearance].map((radius) => Number(radius.toPrecision(6)));
    throw new InputError(
      `From ${formatPoint(centre)} the body reaches ${near}, and the next boundary is ${far} away. ` +
        (reach < clearance ? 'Give two different radii between those.' : 'Use the "elliptic" spreading.'),
      body.radii ? [...body.path, 'radii'] : ['motion', 'spread'],
    );
  }
}
