/** Parts a shell's facets into few faces: flat ones, fitted ones, and single facets where nothing else will do. */
import { InputError } from '../errors.ts';
import { dot, minus, norm, plus, unit, type Triple } from '../geometry/triple.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { heightFitter, type Patch } from './height-fit.ts';
import { areaOf, meanOf, nodeAt, principalDirection } from './space.ts';
import { facetFrame, type SkinFacet } from './surface.ts';

export interface FacetGroup {
  members: number[];
  /** Outward, in the mean. */
  normal: Triple;
  /** `facet` is a single quadratic triangle as it is. */
  surface: 'plane' | 'facet' | Patch;
  error: number;
}

export interface Tolerances {
  /** For a node to count as lying on a plane or a line. */
  flat: number;
  fitted: number;
}

/** Fewer facets than this are not worth a fit. */
const leastFacets = 6;
/** The cosine of the greatest angle between a fitted face's normal and its mean. */
const steepest = 0.55;
/** In radians. Facets that meet at more than this have an edge between them, however small they are. */
const sharpest = 0.25;
const spanCounts = [1, 2, 4, 8, 16];

/** In the reference triangle. */
const onEdge = (edge: number, t: number): number[] =>
  [
    [t, 0],
    [1 - t, t],
    [0, 1 - t],
  ][edge];

/**
 * The samples that one edge of a facet adds, as places and weights. The gaps between faces are worse than an error
 * inside one. Samples of no weight only measure the error, which shows a surface that swings between the others.
 */
function edgeSamples(edge: number, isBorder: boolean): [number[], number][] {
  const along = isBorder
    ? Array.from({ length: 16 }, (_, i) => [i / 16, i % 2 ? 0 : 4])
    : [
        [0, 0.3],
        [0.1, 0],
        [0.25, 1],
        [0.5, 0.5],
      ];
  const inward = (share: number): number[] => onEdge(edge, 0).map((value) => value + share * (1 / 3 - value));
  return [
    ...along.map(([t, weight]): [number[], number] => [onEdge(edge, t), weight]),
    [inward(0.5), 1],
    [inward(0.9), 0],
  ];
}

/** For each facet, those beyond its three edges. */
export function neighboursOf(mesh: Mesh, facets: SkinFacet[]): number[][] {
  const atMiddle = Map.groupBy(
    Array(3 * facets.length).keys(),
    (side) => facets[Math.floor(side / 3)].nodes[3 + (side % 3)],
  );
  return facets.map(({ nodes }, facet) =>
    nodes.slice(3).map((middle) => {
      const pair = (atMiddle.get(middle) as number[]).map((side) => Math.floor(side / 3));
      if (pair.length === 2) return pair[0] + pair[1] - facet;
      const place = nodeAt(mesh, middle).map((value) => Number(value.toPrecision(6)));
      throw new InputError(
        `The mesh touches itself along the edge at (${place.join(', ')}), which a solid may not. Export it as .stl or .msh.`,
      );
    }),
  );
}

/** No group spans two boundaries. */
export function groupFacets(
  mesh: Mesh,
  facets: SkinFacet[],
  neighbours: number[][],
  tolerances: Tolerances,
): FacetGroup[] {
  const points = facets.map(({ nodes }) => nodes.map((node) => nodeAt(mesh, node)));
  const areas = points.map(areaOf);

  /** Connected sets, each grown from the first facet that is left. */
  function grow(among: number[], joins: (next: number, from: number, seed: number) => boolean): number[][] {
    const left = new Set(among);
    return among.flatMap((seed) => {
      if (!left.delete(seed)) return [];
      const members = [seed];
      for (const from of members) {
        for (const next of neighbours[from]) {
          const alike = left.has(next) && facets[next].boundary === facets[seed].boundary;
          if (alike && joins(next, from, seed) && left.delete(next)) members.push(next);
        }
      }
      return [members];
    });
  }

  function flatGroups(among: number[]): FacetGroup[] {
    const offPlane = (facet: number, seed: number): number =>
      Math.max(...points[facet].map((point) => Math.abs(dot(minus(point, points[seed][0]), areas[seed])))) /
      norm(areas[seed]);
    const isFlat = (facet: number, seed = facet): boolean =>
      offPlane(facet, seed) <= tolerances.flat && dot(areas[facet], areas[seed]) > 0;
    const largestFirst = among.toSorted((a, b) => norm(areas[b]) - norm(areas[a]));
    return grow(largestFirst, (next, _, seed) => isFlat(seed) && isFlat(next, seed)).map((members) => {
      const [seed] = members;
      const error = isFlat(seed)
        ? members.reduce((most, facet) => Math.max(most, offPlane(facet, seed)), 0)
        : 0;
      return { members, normal: unit(areas[seed]), surface: isFlat(seed) ? 'plane' : 'facet', error };
    });
  }

  /** A smooth surface misses the crease between two facets by about their width times its angle over 8. */
  function isSmooth(one: number, other: number): boolean {
    const [first, second] = [
      [one, other],
      [other, one],
    ].map(([own, beyond]) => {
      const edge = neighbours[own].indexOf(beyond);
      const width = norm(areas[own]) / norm(minus(points[own][edge], points[own][(edge + 1) % 3]));
      return { width, normal: unit(facetFrame(points[own], onEdge(edge, 0.5)).normal) };
    });
    const angle = norm(minus(first.normal, second.normal));
    return angle < sharpest && angle * Math.min(first.width, second.width) < 16 * tolerances.fitted;
  }

  function patchOf(members: number[], normal: Triple): Patch | undefined {
    const own = new Set(members);
    const samples = members.flatMap((facet) =>
      neighbours[facet]
        .flatMap((next, edge) => edgeSamples(edge, !own.has(next)))
        .map(([at, weight]) => ({
          point: facetFrame(points[facet], at).point,
          weight: weight * norm(areas[facet]),
        })),
    );
    const fit = heightFitter(
      samples.map(({ point }) => point),
      samples.map(({ weight }) => weight),
      normal,
    );
    for (const spans of spanCounts.filter((count) => count * count <= 2 * members.length)) {
      const patch = fit(spans);
      if (patch.error <= tolerances.fitted) return patch;
    }
    return undefined;
  }

  /** A set that is no height over a plane is halved by its normals, and one that cannot be fitted by its places. */
  function fittedGroups(members: number[]): FacetGroup[] {
    if (members.length < leastFacets) return flatGroups(members);
    const normal = unit(members.reduce((sum, facet): Triple => plus(sum, areas[facet]), [0, 0, 0]));
    const normals = members.map((facet) => unit(areas[facet]));
    const isHeight = normals.every((own) => dot(own, normal) > steepest);
    const surface = isHeight ? patchOf(members, normal) : undefined;
    if (surface) return [{ members, normal, surface, error: surface.error }];
    const marks = isHeight ? members.map((facet) => meanOf(points[facet])) : normals;
    const [centre, direction] = [meanOf(marks), principalDirection(marks)];
    const halves = [...Map.groupBy(members, (_, i) => dot(minus(marks[i], centre), direction) > 0).values()];
    return halves.length === 1
      ? flatGroups(members)
      : halves.flatMap((half) => grow(half, isSmooth)).flatMap(fittedGroups);
  }

  const flat = flatGroups([...facets.keys()]);
  const rest = flat.flatMap(({ members }) => (members.length < leastFacets ? members : []));
  return [
    ...flat.filter(({ members }) => members.length >= leastFacets),
    ...grow(rest, isSmooth).flatMap(fittedGroups),
  ];
}
