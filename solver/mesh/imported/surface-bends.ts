/** The smooth surface that flat facets stand for, from normals at their vertices. */
import { cross, dot, norm, plus, scaled, unit, type Triple } from '../../geometry/triple.ts';
import { chainBends, sagitta } from './bends.ts';
import { Partition } from './indexes.ts';
import { across, angleBetween, chordOf, FLAT, ZERO, type Nodes } from './space.ts';
import { areaOf, type RidgeSide, type SurfaceFacet } from './surface.ts';

/** Holds at zero a curvature that the points leave undecided. */
const STIFFNESS = 1e-3;

/** The corners 3 * facet + k round one vertex that no crease parts. */
interface Fan {
  readonly corners: number[];
  closed: boolean;
}

const facetOf = (corner: number): number => Math.floor(corner / 3);
const following = (corner: number, step = 1): number => corner - (corner % 3) + ((corner + step) % 3);
const endsOf = ({ facet, k }: RidgeSide): number[] => [3 * facet + k, following(3 * facet + k)];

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

/**
 * The normal at the origin of the surface nearest to some points. Its normal sections are circles, whose curvature
 * goes round as Euler's formula has it, so a sphere is met exactly.
 */
function fittedNormal(guess: Triple, points: readonly Triple[]): Triple {
  const u = unit(across(points[0], guess));
  const v = cross(guess, u);
  const size = norm(points[0]);
  const samples = points.map((point) => {
    const [x, y, z] = [u, v, guess].map((axis) => (size * dot(axis, point)) / dot(point, point));
    const square = x * x + y * y;
    return [x, y, (x * x) / square, (Math.SQRT2 * x * y) / square, (y * y) / square, z];
  });
  const [slopeU, slopeV] = eliminate(
    [0, 1, 2, 3, 4].map((i) =>
      [0, 1, 2, 3, 4, 5].map((j) =>
        samples.reduce((sum, row) => sum + row[i] * row[j], i === j && i > 1 ? STIFFNESS : 0),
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
    const angles = this.#ridges.map((sides) =>
      sides.length === 2
        ? angleBetween(this.#normals[sides[0].facet], this.#normals[sides[1].facet])
        : Infinity,
    );
    const isFlat = this.#flatFacets(angles);
    // A flat face ends at a crease, however slight the angle is there.
    const creased = this.#ridges.map(
      (sides, ridge) =>
        angles[ridge] > this.#sharp || (angles[ridge] >= FLAT && sides.some(({ facet }) => isFlat(facet))),
    );
    const edges = this.#ridges.flatMap(([{ facet, k }], ridge) =>
      creased[ridge] ? [[k, (k + 1) % 3, 3 + k].map((slot) => this.#facets[facet].nodes[slot])] : [],
    );
    const bends = new Map(
      chainBends(this.#mesh, edges, this.#sharp).map((bend, i) => [edges[i][2], bend ?? ZERO]),
    );

    const fans = this.#fans(creased);
    const curved = new Set(fans.filter((_, corner) => !isFlat(facetOf(corner))));
    const normals = new Map(curved.values().map((fan) => [fan, this.#normalOf(fan, fans)]));
    this.#ridges.forEach(([side], ridge) => {
      if (creased[ridge]) return;
      const chord = this.#side(3 * side.facet + side.k);
      const along = unit(chord);
      let [sine, outward, count] = [0, ZERO, 0];
      endsOf(side).forEach((corner, end) => {
        const normal = normals.get(fans[corner]);
        if (normal)
          [sine, outward, count] = [
            sine + (2 * end - 1) * dot(normal, along),
            plus(outward, normal),
            count + 1,
          ];
      });
      const bend = scaled(unit(across(outward, along)), sagitta(norm(chord), sine / count));
      if (Math.abs(sine) > FLAT && norm(bend) < norm(chord) / 2)
        bends.set(this.#facets[side.facet].nodes[3 + side.k], bend);
    });
    return bends;
  }

  #vertex(corner: number): number {
    return this.#facets[facetOf(corner)].nodes[corner % 3];
  }

  #side(corner: number, step = 1): Triple {
    return chordOf(this.#mesh, this.#vertex(corner), this.#vertex(following(corner, step)));
  }

  /**
   * Facets in one plane are a flat face, and not a strip of a curved one, if they surround a vertex, or join two
   * vertices that see only that plane.
   */
  #flatFacets(angles: readonly number[]): (facet: number) => boolean {
    const planes = new Partition(this.#facets.length);
    const level = this.#ridges.filter((_, ridge) => angles[ridge] < FLAT);
    for (const [first, second] of level) planes.join(first.facet, second.facet);
    const fans = this.#fans(angles.map((angle) => angle > this.#sharp));
    const inPlane = ({ corners }: Fan): boolean =>
      corners.every((corner) => planes.root(facetOf(corner)) === planes.root(facetOf(corners[0])));
    const flat = new Set<number>();
    for (const [side] of level) {
      if (flat.has(planes.root(side.facet))) continue;
      const ends = endsOf(side)
        .map((corner) => fans[corner])
        .filter(inPlane);
      if (ends.length === 2 || ends[0]?.closed) flat.add(planes.root(side.facet));
    }
    return (facet) => flat.has(planes.root(facet));
  }

  /** The fan of each corner. */
  #fans(creased: readonly boolean[]): Fan[] {
    const sets = new Partition(3 * this.#facets.length);
    this.#ridges.forEach((sides, ridge) => {
      if (creased[ridge]) return;
      const [[a, b], [c, d]] = sides.map(endsOf);
      const same = this.#vertex(a) === this.#vertex(c);
      sets.join(a, same ? c : d);
      sets.join(b, same ? d : c);
    });
    const fans: Fan[] = [];
    for (let corner = 0; corner < 3 * this.#facets.length; corner++) {
      fans.push(fans[sets.root(corner)] ?? { corners: [], closed: true });
      fans[corner].corners.push(corner);
    }
    for (const corner of this.#ridges.flatMap((sides, ridge) =>
      creased[ridge] ? sides.flatMap(endsOf) : [],
    ))
      fans[corner].closed = false;
    return fans;
  }

  /** Undefined at the tip of a cone. A fan with too few neighbours for a fit takes in theirs too. */
  #normalOf(fan: Fan, fans: readonly Fan[]): Triple | undefined {
    const { corners, closed } = fan;
    const normals = corners.map((corner) => this.#normals[facetOf(corner)]);
    const angles = corners.map((corner) => angleBetween(this.#side(corner), this.#side(corner, 2)));
    const mean = unit(normals.reduce((sum, normal, i) => plus(sum, normal, angles[i]), ZERO));
    if (!normals.every((normal) => angleBetween(normal, mean) <= this.#sharp)) return undefined;
    const around = (own: Fan): Fan[] =>
      own.corners.flatMap((corner) => [1, 2].map((step) => fans[following(corner, step)]));
    const near = new Set([fan, ...around(fan)]);
    const reached = closed && corners.length > 5 ? near : new Set([...near, ...[...near].flatMap(around)]);
    // Across a wall that is one element high, a slope cannot be told from a curvature.
    if (!reached.values().some((other) => other.closed)) return mean;
    const points = [...reached]
      .map((other) => chordOf(this.#mesh, this.#vertex(corners[0]), this.#vertex(other.corners[0])))
      .filter((point) => norm(point) > 0);
    const fitted = fittedNormal(fittedNormal(mean, points), points);
    return angleBetween(fitted, mean) < 0.75 * this.#sharp ? fitted : mean;
  }
}

export const surfaceBends = (...surface: ConstructorParameters<typeof FacetedSurface>): Map<number, Triple> =>
  new FacetedSurface(...surface).bends();
