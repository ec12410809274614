/** Design variables that move the curves of an outline. */
import type { Facet } from '../discretization/cells.ts';
import type { Arena } from '../linalg/heap.ts';
import type { Airfoil } from '../geometry/airfoil.ts';
import { moveOutline, NONE, type Border, type Outline } from '../geometry/outline.ts';
import { originOf, pieceOf, sidesByJoint } from '../geometry/piece.ts';
import { distance, intervalOf, plus, type Point } from '../geometry/point.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { BoundaryMotion } from './boundary-motion.ts';
import { samplesOf } from './bounds.ts';
import { Displacement, type Influence, type Place } from './displacement.ts';
import { variableCount, type Entry, type ShapeSettings } from './entry.ts';
import { MeshMotion } from './motion.ts';
import type { NodeMotion, Shape } from './shape.ts';
import { startOf, startTangent } from './path.ts';

/** A deformed piece is sampled this often for each coefficient, over the length of the chain. */
const SAMPLES_PER_COEFFICIENT = 4;

const isZero = (values: Float64Array): boolean => values.every((value) => value === 0);

/**
 * For each function of an entry, a coefficient that counts as large: one that moves an airfoil's surface by a fifth
 * of its thickness, and on any other chain a quarter of the diagonal of its box.
 */
function largeChanges(outline: Outline, { settings, chain, airfoil, basis }: Entry): Float64Array {
  const { count } = settings;
  if (airfoil) {
    const peaks = new Float64Array(count);
    for (const t of airfoil.section.cosineParameters(20 + count)) {
      basis(0, airfoil.fractionAt(t)).forEach((value, i) => (peaks[i] = Math.max(peaks[i], Math.abs(value))));
    }
    const movement = airfoil.section.thickness() / 5;
    return peaks.map((peak) => movement / Math.max(peak, 1e-3));
  }
  const points = samplesOf(outline, chain).map(({ point }) => point);
  const [width, height] = [0, 1].map((axis) => {
    const values = points.map((point) => point[axis]);
    return values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
  });
  return new Float64Array(count).fill(Math.hypot(width, height) / 4);
}

export class BoundaryShape implements Shape {
  readonly count: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** For each variable, a change that counts as large. */
  readonly spans: Float64Array;
  /** The boundaries whose geometry changes. A straight one that only grows or shrinks as an end slides is not. */
  readonly movedBoundaries = new Set<string>();
  private readonly outline: Outline;
  private readonly displacement: Displacement;
  /** For each piece, whether it stays, only runs along its own curve, or leaves it. */
  private readonly roles: readonly ('fixed' | 'rail' | 'moved')[];
  /** One place for each joint that a piece uses, on a rail if possible, since that keeps it exactly on the line. */
  private readonly jointPlaces: readonly (Place | undefined)[];

  /** `airfoil` is the one whose outline this is, if any. */
  constructor(outline: Outline, entries: readonly ShapeSettings[], airfoil?: Airfoil) {
    this.outline = outline;
    const displacement = (this.displacement = new Displacement(outline, entries, airfoil));
    this.count = displacement.count;
    this.lower = new Float64Array(this.count);
    this.upper = new Float64Array(this.count);
    this.spans = new Float64Array(this.count);
    for (const mover of displacement.movers) {
      const { settings, firstVariable } = mover;
      const [low, high] = settings.bounds ?? [-Infinity, Infinity];
      const end = firstVariable + variableCount(settings);
      this.lower.fill(low, firstVariable, end);
      this.upper.fill(high, firstVariable, end);
      const spans = largeChanges(outline, mover).map((large) =>
        Math.min((high - low) / 2 || Infinity, large),
      );
      for (let first = firstVariable; first < end; first += settings.count) this.spans.set(spans, first);
    }

    this.roles = outline.pieces.map(({ from, to }, piece) => {
      if (displacement.movers.some(({ chain }) => chain.positionOf(piece) >= 0)) return 'moved';
      const { vectors, shares, carries } = displacement.influence({ piece, s: (from + to) / 2 });
      return !isZero(vectors) || !isZero(shares) ? 'moved' : isZero(carries) ? 'fixed' : 'rail';
    });
    outline.pieces.forEach(({ boundary, straight }, piece) => {
      const changes = this.roles[piece] === 'moved' || (this.roles[piece] === 'rail' && !straight);
      if (changes && boundary !== NONE) this.movedBoundaries.add(outline.boundaries[boundary]);
    });
    this.jointPlaces = sidesByJoint(outline).map((sides) => {
      const side = sides.find((leaving) => this.roles[pieceOf(leaving)] === 'rail') ?? sides.at(0);
      return side === undefined ? undefined : { piece: pieceOf(side), s: startOf(outline, side) };
    });
  }

  /** A point that has its `place` on the starting outline, at a design. */
  moved(point: Point, place: Place, variables: Float64Array): Point {
    const { displacement } = this;
    return plus(point, displacement.shift(displacement.influence(place), displacement.design(variables)));
  }

  /** The derivatives of a place's x by each variable, then those of its y, where no end slides. */
  rates(place: Place): Float64Array {
    return this.displacement.influence(place).vectors;
  }

  /**
   * For a mesh of the starting outline or of a deformed one. Given `origin`, the design that the mesh was made for,
   * each node keeps the offset from its curve that it has there. Without it, nodes are put on the curves.
   */
  on(mesh: Mesh, origin?: Float64Array): BoundaryMotion {
    const { outline, displacement, count } = this;
    const places = this.placesOf(mesh);
    const nodes = Int32Array.from(new Set(mesh.facets)).sort();
    const starting = new Float64Array(2 * nodes.length);
    const moving: { row: number; influence: Influence }[] = [];
    const sliding: BoundaryMotion['sliding'] = [];
    const slipping = this.slippingJoints();
    const offAxis = new Set(
      mesh.facets.filter((_, slot) => mesh.nodes[2 * mesh.facets[slot - (slot % 3) + 2] + 1] !== 0),
    );
    nodes.forEach((node, index) => {
      const found = places.get(node);
      if (!found) {
        // A facet with no curve stays, but for sliding along the axis.
        starting.set(mesh.nodes.subarray(2 * node, 2 * node + 2), 2 * index);
        if (outline.axisymmetric && !offAxis.has(node)) sliding.push({ node, tangent: [1, 0] });
        return;
      }
      const { place, joint } = found;
      const piece = outline.pieces[place.piece];
      starting.set(piece.point(place.s), 2 * index);
      if (this.roles[place.piece] === 'fixed') return;
      moving.push({ row: 2 * index, influence: displacement.influence(place) });
      if (this.roles[place.piece] === 'rail' && piece.straight && (joint === NONE || slipping.has(joint))) {
        sliding.push({ node, tangent: [...startTangent(outline, 2 * place.piece)] });
      }
    });
    const motion: BoundaryMotion = {
      nodes,
      sliding,
      linear: displacement.slides.every(({ side }) => outline.pieces[pieceOf(side)].straight),
      positions(variables) {
        const design = displacement.design(variables);
        const positions = starting.slice();
        for (const { row, influence } of moving) {
          const [x, y] = displacement.shift(influence, design);
          positions[row] += x;
          positions[row + 1] += y;
        }
        return positions;
      },
      derivatives(variables) {
        const design = displacement.design(variables);
        const derivatives = new Float64Array(2 * nodes.length * count);
        for (const { row, influence } of moving) {
          displacement.differentiate(influence, design, derivatives.subarray(row * count, (row + 2) * count));
        }
        return derivatives;
      },
    };
    if (!origin) return motion;
    const [own, onCurves] = [
      starting.map((_, row) => mesh.nodes[2 * nodes[row >> 1] + (row & 1)]),
      motion.positions(origin),
    ];
    return {
      ...motion,
      positions: (variables) =>
        motion.positions(variables).map((value, row) => own[row] + (value - onCurves[row])),
    };
  }

  motion(arena: Arena, mesh: Mesh, facets: readonly Facet[], origin: Float64Array): NodeMotion {
    return new MeshMotion(arena, mesh, facets, this.on(mesh, origin), origin);
  }

  /** The outline at a design, to mesh afresh. Its pieces keep the fractions of the starting curves. */
  deformed(variables: Float64Array): Outline {
    const { outline, displacement } = this;
    const design = displacement.design(variables.slice());
    const moved = (place: Place): Point =>
      plus(
        outline.pieces[place.piece].point(place.s),
        displacement.shift(displacement.influence(place), design),
      );
    const joints = this.jointPlaces.map((place, joint) => (place ? moved(place) : outline.joints[joint]));
    const pieces = outline.pieces.map((start, piece): Border => {
      const point = (s: number): Point => {
        if (s === start.from || s === start.to) return joints[s === start.from ? start.start : start.end];
        return this.roles[piece] === 'fixed' ? start.point(s) : moved({ piece, s });
      };
      if (this.roles[piece] === 'fixed') return { ...start, point };
      const shapes = displacement.movers.filter(({ chain }) => chain.positionOf(piece) >= 0);
      const parts = shapes.map(
        ({ chain, settings }) =>
          (SAMPLES_PER_COEFFICIENT * (settings.count + 3) * start.length) / chain.length,
      );
      const samples = subdivide(start.samples, Math.max(1, ...parts));
      const points = samples.map(point);
      const length = points.slice(1).reduce((sum, next, i) => sum + distance(points[i], next), 0);
      return { ...start, point, samples, length, straight: start.straight && shapes.length === 0 };
    });
    return moveOutline(outline, { joints, pieces });
  }

  /** Joints in the middle of a rail that nothing else moves. */
  private slippingJoints(): Set<number> {
    const rails = this.displacement.slides.flatMap((slide) => slide.rails);
    return new Set(
      rails.flatMap(({ path: { sides } }) =>
        sides
          .filter(
            (side, i) => i > 0 && [side, sides[i - 1]].every((own) => this.roles[pieceOf(own)] === 'rail'),
          )
          .map((side) => originOf(this.outline, side)),
      ),
    );
  }

  private placesOf({
    facets,
    facetCurve,
    facetParameter,
  }: Mesh): Map<number, { place: Place; joint: number }> {
    const { pieces, curves } = this.outline;
    const byCurve = curves.map(() => ({ members: [] as number[], starts: [] as number[] }));
    pieces.forEach(({ curve, from }, piece) => {
      byCurve[curve].members.push(piece);
      byCurve[curve].starts.push(from);
    });
    for (const { starts } of byCurve) starts.push(1);
    const places = new Map<number, { place: Place; joint: number }>();
    facetCurve.forEach((curve, facet) => {
      if (curve < 0) return;
      const { members, starts } = byCurve[curve];
      const piece = members[intervalOf(starts, facetParameter[3 * facet + 2])];
      const { from, to, start, end } = pieces[piece];
      for (let slot = 3 * facet; slot < 3 * facet + 3; slot++) {
        const s = facetParameter[slot];
        const joint = s === from ? start : s === to ? end : NONE;
        places.set(facets[slot], { place: this.jointPlaces[joint] ?? { piece, s }, joint });
      }
    });
    return places;
  }
}

/** Divides the intervals between `samples` so that none is longer than the whole range over `parts`. */
function subdivide(samples: readonly number[], parts: number): number[] {
  const last = samples[samples.length - 1];
  const starts = samples.slice(1).flatMap((to, i) => {
    const count = Math.ceil((parts * (to - samples[i])) / (last - samples[0]));
    return Array.from({ length: count }, (_, part) => samples[i] + ((to - samples[i]) * part) / count);
  });
  return [...starts, last];
}
