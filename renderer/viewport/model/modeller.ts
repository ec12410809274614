/** From a wish to buffers. Every step is a computed value, so a change redoes only what depends on it. */
import { computed, shallowReactive, type ComputedRef } from 'vue';
import type { Mesh } from '../../../solver/mesh/mesh.ts';
import { boundsOf, frameOf, outlineOf } from '../bounds.ts';
import { colourScale } from '../colour-scale.ts';
import { departedOutline } from '../departure.ts';
import { scalarsOf } from '../scalars.ts';
import { segments, tessellate } from '../tessellation.ts';
import {
  sampleBuffers,
  sheetBuffers,
  strokeBuffers,
  tintBuffers,
  valueBuffers,
  type Buffers,
} from './buffers.ts';
import { centralSections, cutOf } from './cut.ts';
import { automaticFactor, movesOf } from './deformation.ts';
import { changesOf, type Facts, type LayerName, type Modeller, type Wish } from './protocol.ts';
import { sightings, type Visible } from './sight.ts';
import { separate, vectorsAt, type Sheet, type Sites } from './sites.ts';
import { departedSkin, featureEdges, skinOf, smoothNormals, welded } from './skin.ts';

const nothing = (): Buffers => strokeBuffers(new Float64Array());

/** A flag for each facet of a body whose element is flagged. Its three middle nodes tell which that is. */
function facetFlags({ elements, facets }: Mesh, sample: Int32Array): Uint8Array {
  const faces = [
    [4, 5, 6],
    [4, 7, 8],
    [5, 8, 9],
    [6, 7, 9],
  ];
  const key = (middles: Iterable<number>): string => [...middles].sort().join();
  const sampled = new Set(
    [...sample].flatMap((element) =>
      faces.map((face) => key(face.map((node) => elements[10 * element + node]))),
    ),
  );
  return new Uint8Array(facets.length / 6).map((_, facet) =>
    Number(sampled.has(key(facets.subarray(6 * facet + 3, 6 * facet + 6)))),
  );
}

/** Its first update must bring a mesh. */
export function createModeller(): Modeller {
  const wish = shallowReactive({} as Wish & { mesh: Mesh });
  const solid = computed(() => wish.mesh.dimension === 3);
  const frame = computed(() => frameOf(boundsOf(wish.mesh.nodes, wish.mesh.dimension)));

  const scalar = computed(() => scalarsOf(wish.fields ?? []).find(({ title }) => title === wish.scalar));
  const values = computed(() => scalar.value?.values());
  const scale = computed(() => values.value && colourScale(values.value, wish.robust ?? false));
  const deformation = computed(() => wish.fields?.find(({ name }) => name === wish.deformation));
  const factor = computed(
    () => deformation.value && (wish.factor ?? automaticFactor(deformation.value, frame.value.unit)),
  );
  const moves = computed(
    () => deformation.value && movesOf(deformation.value, wish.mesh.dimension, factor.value ?? 1),
  );

  const placesAt = (sites: Sites, nodes = wish.mesh.nodes): Float64Array =>
    vectorsAt(sites, nodes, frame.value);
  const stepsAt = (sites: Sites, steps: Float64Array, unit = 1): Float64Array =>
    vectorsAt(sites, steps, { origin: frame.value.origin.map(() => 0), unit });
  const shiftsAt = (sites: Sites): Float64Array | undefined =>
    moves.value && stepsAt(sites, moves.value, frame.value.unit);
  const strokesAt = (sites: Sites): Buffers => strokeBuffers(placesAt(sites), shiftsAt(sites));

  const skin = computed(() => (solid.value ? skinOf(wish.mesh.nodes, wish.mesh.facets) : undefined));
  const normals = computed(() => skin.value && smoothNormals(skin.value));
  const surface = computed(() => {
    const { nodes, elements, facets } = wish.mesh;
    return tessellate({ nodes, elements: solid.value ? facets : elements, moves: moves.value }, frame.value);
  });
  const outline = computed(() => {
    const { nodes, facets, facetBoundary } = wish.mesh;
    const places = skin.value && featureEdges(skin.value, facetBoundary).flat();
    const edges = places ? Int32Array.from(places, (place) => facets[place]) : facets;
    return segments({ nodes, moves: moves.value }, edges, frame.value);
  });
  const sections = computed(() => centralSections(wish.mesh));
  const cut = computed(() =>
    wish.clip && solid.value
      ? cutOf(wish.mesh, frame.value, sections.value, wish.clip, surface.value.finest)
      : undefined,
  );
  const sampled = computed(() => {
    const flags = wish.sample && new Uint8Array(wish.mesh.elementRegion.length);
    if (flags) wish.sample?.elements.forEach((element) => (flags[element] = 1));
    return flags;
  });
  const named = (inSolid: boolean): Int32Array | undefined =>
    wish.boundaryColours && solid.value === inSolid ? wish.mesh.facetBoundary : undefined;

  const start = computed(() => {
    const [nodes, current] = [wish.startOutline, outlineOf(wish.mesh)];
    if (!nodes) return undefined;
    if (solid.value) {
      const whole = welded(nodes);
      return { nodes, normals: smoothNormals(whole), ...departedSkin(whole, current, frame.value.unit) };
    }
    const departed = departedOutline(nodes, current);
    return { nodes: departed, edges: separate(departed.length / 2) };
  });

  function surfaceBuffers(): Buffers {
    const sheet = surface.value;
    const atSites =
      normals.value && stepsAt({ ...sheet, cells: separate(sheet.cells.length) }, normals.value);
    return sheetBuffers(sheet, sheet.positions, atSites, shiftsAt(sheet));
  }

  function startBuffers(): Buffers {
    if (!start.value) return nothing();
    return strokeBuffers(placesAt(segments(start.value, start.value.edges, frame.value), start.value.nodes));
  }

  function ghostBuffers(): Buffers {
    if (!start.value || !('facets' in start.value)) return nothing();
    const sheet = tessellate({ nodes: start.value.nodes, elements: start.value.facets }, frame.value);
    return sheetBuffers(sheet, sheet.positions, stepsAt(sheet, start.value.normals));
  }

  const onCap = (make: (cap: Sheet) => Buffers) => (): Buffers =>
    cut.value ? make(cut.value.cap) : nothing();
  const recipes: [LayerName, () => Buffers][] = [
    ['surface', surfaceBuffers],
    ['surface', () => valueBuffers(surface.value, values.value, scale.value)],
    ['surface', () => tintBuffers(surface.value, named(true))],
    [
      'surface',
      () =>
        sampleBuffers(
          surface.value,
          solid.value && wish.sample ? facetFlags(wish.mesh, wish.sample.elements) : sampled.value,
        ),
    ],
    ['cap', onCap((cap) => sheetBuffers(cap, placesAt(cap), [], shiftsAt(cap)))],
    ['cap', onCap((cap) => valueBuffers(cap, values.value, scale.value))],
    ['cap', onCap((cap) => sampleBuffers(cap, sampled.value))],
    ['rim', () => (cut.value ? strokesAt(cut.value.rim) : nothing())],
    ['outline', () => strokesAt(outline.value)],
    ['outline', () => tintBuffers(outline.value, named(false), 2)],
    ['start', startBuffers],
    ['ghost', ghostBuffers],
  ];
  const parts = recipes.map(([layer, make]) => computed((): [LayerName, Buffers] => [layer, make()]));

  const facts: { [Name in keyof Required<Facts>]: ComputedRef<Facts[Name]> } = {
    frame,
    factor,
    domain: computed(() => {
      const { dimension, nodes } = wish.mesh;
      const sides = deformation.value?.deforms === 'mode' ? [1, -1] : [1];
      const moved = sides.map((side) => moves.value?.map((move, at) => nodes[at] + side * move) ?? []);
      return boundsOf(nodes, dimension, [wish.startOutline ?? [], ...moved]);
    }),
    moving: computed(() => {
      const points = outlineOf(wish.mesh, wish.moving ?? []);
      return points.length > 0 ? boundsOf(points, wish.mesh.dimension) : undefined;
    }),
    legend: computed(() => scalar.value && scale.value && { title: scalar.value.title, scale: scale.value }),
    plane: computed(() => cut.value?.plane),
    clip: computed(() => cut.value?.clip),
  };

  /** A tag is a boundary's position, -1 for a face with no name, and from -2 down a region's. */
  const visible = computed((): Visible[] => {
    const [{ facetBoundary, elementRegion }, outer, cap] = [wish.mesh, surface.value, cut.value?.cap];
    const tagOf = (vertex: number): number => facetBoundary[outer.owners[vertex]];
    const things: Visible[] = [{ ...outer, shifts: shiftsAt(outer), plane: cut.value?.plane, tagOf }];
    if (!cap) return things;
    const regionOf = (vertex: number): number => -2 - elementRegion[cap.owners[vertex]];
    return [
      ...things,
      { ...cap, positions: new Float32Array(placesAt(cap)), shifts: shiftsAt(cap), tagOf: regionOf },
    ];
  });

  let told: Partial<Facts> = {};
  const sent = new WeakSet<object>();
  return {
    update(changes) {
      Object.assign(wish, changes);
      const before = told;
      told = Object.fromEntries(Object.entries(facts).map(([name, fact]) => [name, fact.value]));
      const buffers = parts.map((part) => part.value).filter((part) => !sent.has(part));
      buffers.forEach((part) => sent.add(part));
      return { facts: changesOf(before, told), buffers };
    },
    look({ pose, size }) {
      const { boundaries, regions } = wish.mesh;
      return sightings(solid.value ? visible.value : [], pose, size, frame.value).map(({ tag, point }) =>
        tag >= 0
          ? { name: boundaries[tag], boundary: tag, point }
          : { name: (regions.length > 1 && regions[-2 - tag]) || '', point },
      );
    },
  };
}
