/** The smooth surface that flat facets stand for, from normals at their vertices. */
import { cross, dot, minus, norm, plus, scaled, unit, type Triple } from '../../geometry/triple.ts';
import { chainBends, sagitta } from './bends.ts';
import { Partition } from './indexes.ts';
import { across, angleBetween, chordOf, FLAT, ZERO, type Nodes } from './space.ts';
import { areaOf, type RidgeSide, type SurfaceFacet } from './surface.ts';

/** Facets that go this far round a vertex in one plane belong to a flat face. */
const FLAT_FAN = 0.95 * Math.PI;
/** Holds the fit to a sphere where the neighbours do not decide a quadric. */
const STIFFNESS = 1e-4;

/** The corners 3 * facet + k round one vertex that no crease parts. */
interface Fan {
  readonly corners: readonly number[];
  /** The other ends of the creases that bound it. */
  readonly borders: number[];
}

/** Solves a small positive definite system, whose right side is its last column. */
function eliminate(rows: number[][]): number[] {
  rows.forEach((pivot, i) => {
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[i] / pivot[i];
      pivot.forEach((value, k) => (row[k] -= factor * value));
    }
  });
  return rows.map((row, i) => row[rows.length] / row[i]);
}

/** The normal of the quadric through the origin that passes nearest to some points. It is exact on a sphere. */
function fittedNormal(guess: Triple, points: readonly Triple[]): Triple {
  const u = unit(across(points[0], guess));
  const v = cross(guess, u);
  const size = norm(points[0]);
  const samples = points.map((point) => {
    const [x, y, z] = [u, v, guess].map((axis) => dot(axis, point) / size);
    const square = x * x + y * y + z * z;
    return [x, y, square, x * x - y * y, 2 * x * y, z].map((term) => term / square);
  });
  const [slopeU, slopeV] = eliminate(
    [0, 1, 2, 3, 4].map((i) =>
      [0, 1, 2, 3, 4, 5].map((j) =>
        samples.reduce((sum, row) => sum + row[i] * row[j], i === j && i > 2 ? STIFFNESS : 0),
      ),
    ),
  );
  return unit(plus(plus(guess, u, -slopeU), v, -slopeV));
}

class FacetedSurface {
  readonly #mesh: Nodes;
  readonly #facets: readonly SurfaceFacet[];
  readonly #ridges: readonly RidgeSide[][];
  readonly #sharp: number;
  readonly #normals: readonly Triple[];

  constructor(mesh: Nodes, facets: readonly SurfaceFacet[], ridges: readonly RidgeSide[][], sharp: number) {
    this.#mesh = mesh;
    this.#facets = facets;
    this.#ridges = ridges;
    this.#sharp = sharp;
    this.#normals = facets.map((facet) => unit(areaOf(mesh, facet)));
  }

  /** By middle node. A crease has an entry even if it stays straight. */
  bends(): Map<number, Triple> {
    const creased = this.#creases();
    const edges = this.#ridges.flatMap(([{ facet, k }], ridge) =>
      creased[ridge] ? [[k, (k + 1) % 3, 3 + k].map((slot) => this.#facets[facet].nodes[slot])] : [],
    );
    const bends = new Map(
      chainBends(this.#mesh, edges, this.#sharp).map((bend, i) => [edges[i][2], bend ?? ZERO]),
    );
    const atCorner: { normal: Triple; sure: boolean }[] = [];
    for (const fan of this.#fans(creased)) {
      const own = this.#normalOf(fan);
      for (const corner of fan.corners) atCorner[corner] = own;
    }
    this.#ridges.forEach(([{ facet, k }], ridge) => {
      if (creased[ridge]) return;
      const chord = this.#side(3 * facet + k, 1);
      const length = norm(chord);
      const ends = [k, (k + 1) % 3].map((corner, end) => {
        const own = atCorner[3 * facet + corner];
        return { ...own, sine: ((2 * end - 1) * dot(own.normal, chord)) / length };
      });
      if (ends.some(({ sine }) => Math.abs(sine) < FLAT)) return;
      const trusted = ends[0].sure === ends[1].sure ? ends : ends.filter(({ sure }) => sure);
      const mean = trusted.reduce((sum, { sine }) => sum + sine / trusted.length, 0);
      const outward = unit(across(plus(ends[0].normal, ends[1].normal), unit(chord)));
      const bend = scaled(outward, sagitta(length, mean));
      if (norm(bend) < length / 2) bends.set(this.#facets[facet].nodes[3 + k], bend);
    });
    return bends;
  }

  /** The vertex that is `step` on from a corner, in its facet. */
  #vertex(corner: number, step = 0): number {
    return this.#facets[Math.floor(corner / 3)].nodes[(corner + step) % 3];
  }

  #side(corner: number, step: number): Triple {
    return chordOf(this.#mesh, this.#vertex(corner), this.#vertex(corner, step));
  }

  #angle(corner: number): number {
    return angleBetween(this.#side(corner, 1), this.#side(corner, 2));
  }

  /** The sharp ridges, and the borders of flat faces however slight their angle is. */
  #creases(): boolean[] {
    const angles = this.#ridges.map((sides) =>
      sides.length === 2
        ? angleBetween(this.#normals[sides[0].facet], this.#normals[sides[1].facet])
        : Infinity,
    );
    const planes = new Partition(this.#facets.length);
    this.#ridges.forEach(
      ([first, second], ridge) => angles[ridge] < FLAT && planes.join(first.facet, second.facet),
    );
    const flat = new Set<number>();
    for (const { corners } of this.#fans(angles.map((angle) => angle > this.#sharp))) {
      const [plane, ...others] = corners.map((corner) => planes.root(Math.floor(corner / 3)));
      const sweep = (): number => corners.reduce((sum, corner) => sum + this.#angle(corner), 0);
      if (!flat.has(plane) && others.every((other) => other === plane) && sweep() > FLAT_FAN) flat.add(plane);
    }
    return this.#ridges.map(
      (sides, ridge) =>
        angles[ridge] > this.#sharp ||
        (angles[ridge] >= FLAT && sides.some(({ facet }) => flat.has(planes.root(facet)))),
    );
  }

  #fans(creased: readonly boolean[]): Fan[] {
    const sets = new Partition(3 * this.#facets.length);
    const ends = ({ facet, k }: RidgeSide): number[] => [3 * facet + k, 3 * facet + ((k + 1) % 3)];
    this.#ridges.forEach((sides, ridge) => {
      if (creased[ridge]) return;
      const [[a, b], [c, d]] = sides.map(ends);
      const same = this.#vertex(a) === this.#vertex(c);
      sets.join(a, same ? c : d);
      sets.join(b, same ? d : c);
    });
    const corners = Array.from({ length: 3 * this.#facets.length }, (_, corner) => corner);
    const fans = new Map(
      Map.groupBy(corners, (corner) => sets.root(corner))
        .entries()
        .map(([root, own]): [number, Fan] => [root, { corners: own, borders: [] }]),
    );
    for (const [a, b] of this.#ridges
      .filter((_, ridge) => creased[ridge])
      .flat()
      .map(ends)) {
      fans.get(sets.root(a))?.borders.push(this.#vertex(b));
      fans.get(sets.root(b))?.borders.push(this.#vertex(a));
    }
    return [...fans.values()];
  }

  /** It is not `sure` if it is taken from one side only, or at the tip of a cone. */
  #normalOf({ corners, borders }: Fan): { normal: Triple; sure: boolean } {
    const normals = corners.map((corner) => this.#normals[Math.floor(corner / 3)]);
    if (normals.every((normal) => norm(minus(normal, normals[0])) < FLAT))
      return { normal: normals[0], sure: true };
    const mean = unit(normals.reduce((sum, normal, i) => plus(sum, normal, this.#angle(corners[i])), ZERO));
    if (borders.length === 2) {
      const [before, after] = borders.map((other) => chordOf(this.#mesh, this.#vertex(corners[0]), other));
      if (Math.PI - angleBetween(before, after) > this.#sharp) return { normal: mean, sure: false };
      const tangent = plus(scaled(after, 1 / dot(after, after)), before, -1 / dot(before, before));
      return { normal: unit(across(mean, unit(tangent))), sure: false };
    }
    if (borders.length > 0 || normals.some((normal) => angleBetween(normal, mean) > this.#sharp))
      return { normal: mean, sure: false };
    const fitted = fittedNormal(
      mean,
      corners.map((corner) => this.#side(corner, 1)),
    );
    return { normal: angleBetween(fitted, mean) < this.#sharp / 2 ? fitted : mean, sure: true };
  }
}

export const surfaceBends = (...surface: ConstructorParameters<typeof FacetedSurface>): Map<number, Triple> =>
  new FacetedSurface(...surface).bends();
