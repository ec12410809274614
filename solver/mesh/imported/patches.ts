/** Names the outer facets that a file leaves unnamed, by patches between sharp edges. */
import { dot, minus, norm, plus, scaled, type Triple } from '../../geometry/triple.ts';
import { freeName } from './groups.ts';
import { Partition } from './indexes.ts';
import { angleBetween, extentsOf, ZERO, type Nodes } from './space.ts';
import { areaOf, centreOf, isUnnamed, normalAt, type RidgeSide, type SurfaceFacet } from './surface.ts';
import { quoted } from './wording.ts';

/** Beyond so many, the smallest patches share one name. */
const MOST_PATCHES = 100;
const EXTREMES = ['xmin', 'xmax', 'ymin', 'ymax', 'zmin', 'zmax'];
const KINDS = [...EXTREMES, 'flat', 'curved', 'hole'];

interface Patch {
  readonly facets: readonly SurfaceFacet[];
  readonly area: number;
  readonly centre: Triple;
  readonly kind: string;
}

function describe(mesh: Nodes, facets: readonly SurfaceFacet[], extents: number[][], size: number): Patch {
  const areas = facets.map((facet) => areaOf(mesh, facet));
  const centres = facets.map(({ nodes }) => centreOf(mesh, nodes.slice(0, mesh.dimension)));
  const area = areas.reduce((sum, each) => sum + norm(each), 0);
  const centre = centres.reduce((sum, each, i) => plus(sum, each, norm(areas[i]) / area), ZERO);
  const normal = scaled(
    areas.reduce((sum, each) => plus(sum, each)),
    1 / area,
  );
  const extreme = extents
    .flat()
    .findIndex((level, i) =>
      facets.every(({ nodes }) =>
        nodes.every((node) => Math.abs(mesh.nodes[mesh.dimension * node + (i >> 1)] - level) <= 1e-6 * size),
      ),
    );
  const flat = facets.every((facet) =>
    [0, 1].every((k) => angleBetween(normalAt(mesh, facet, k), normal) < 1e-3),
  );
  // The normals of a patch that goes all the way round cancel. Round a hole, they point away from its centre.
  const hollow = areas.reduce((sum, each, i) => sum + dot(each, minus(centres[i], centre)), 0) > 0;
  const kind = EXTREMES[extreme] ?? (flat ? 'flat' : norm(normal) < 0.2 && hollow ? 'hole' : 'curved');
  return { facets, area, centre, kind };
}

/** Adds to `boundaries`, and sets the facets' positions in it. Returns what to report. */
export function namePatches(
  mesh: Nodes,
  facets: readonly SurfaceFacet[],
  ridges: readonly RidgeSide[][],
  { boundaries, taken, sharp }: { boundaries: string[]; taken: ReadonlySet<string>; sharp: number },
): string[] {
  const sets = new Partition(facets.length);
  for (const ridge of ridges) {
    const sides = ridge.filter(({ facet }) => isUnnamed(facets[facet]));
    if (sides.length !== 2) continue;
    const [first, second] = sides.map(({ facet, k }) => normalAt(mesh, facets[facet], k));
    if (angleBetween(first, second) <= sharp) sets.join(sides[0].facet, sides[1].facet);
  }
  const members = Map.groupBy(
    facets.entries().filter(([, facet]) => isUnnamed(facet)),
    ([index]) => sets.root(index),
  );
  if (members.size === 0) return [];
  const extents = extentsOf(mesh);
  const size = Math.max(...extents.map(([low, high]) => high - low));
  const patches = [...members.values()]
    .map((own) =>
      describe(
        mesh,
        own.map(([, facet]) => facet),
        extents,
        size,
      ),
    )
    .sort((a, b) => b.area - a.area);
  const rest = patches.splice(MOST_PATCHES).flatMap((patch) => patch.facets);
  // Nearly equal coordinates count as equal, so that another mesh of the same part gets the same names.
  const byPlace = (a: Patch, b: Patch): number =>
    minus(a.centre, b.centre).find((gap) => Math.abs(gap) > 5e-3 * size) ?? 0;
  const named = KINDS.flatMap((kind) =>
    patches
      .filter((patch) => patch.kind === kind)
      .sort(byPlace)
      .map((patch, i) => ({ own: patch.facets, name: EXTREMES.includes(kind) ? kind : `${kind}${i + 1}` })),
  );
  const first = boundaries.length;
  for (const { own, name } of rest.length > 0 ? [...named, { own: rest, name: 'rest' }] : named) {
    const position = boundaries.push(freeName(name, new Set([...taken, ...boundaries]))) - 1;
    for (const facet of own) facet.boundary = position;
  }
  return [
    `The outer facets with no name, parted at sharp edges, are called ${quoted(boundaries.slice(first))}.`,
  ];
}
