/** What all the layers are made from. Each is a computed value, so a change redoes only what depends on it. */
import { computed, shallowReactive, type ComputedRef } from 'vue';
import type { Mesh, NodalField } from '../../../solver/mesh/mesh.ts';
import { roundStep } from '../../text/numbers.ts';
import { boundsOf, frameOf, isSmallIn, minus, outlineOf, sizeOf } from '../bounds.ts';
import { centred, colourScale } from '../colour-scale.ts';
import { scalarsOf, type Scalar } from '../scalars.ts';
import { segments, tessellate } from '../tessellation.ts';
import { sheetBuffers, strokeBuffers, valueBuffers, type Buffers } from './buffers.ts';
import { centralSections, cutOf } from './cut.ts';
import { automaticFactor, movesOf } from './deformation.ts';
import { locatorOf } from './locator.ts';
import type { LayerName, Wish } from './protocol.ts';
import { vectorsAt, type Sheet, type Sites } from './sites.ts';
import { featureEdges, skinOf } from './skin.ts';

export type Recipe = [LayerName, () => Buffers];

export const nothing = (): Buffers => strokeBuffers(new Float64Array());
const firstDegrees = 270;

export class Figure {
  readonly wish = shallowReactive({} as Wish & { mesh: Mesh });
  readonly solid = computed(() => this.wish.mesh.dimension === 3);
  readonly bounds = computed(() => boundsOf(this.wish.mesh.nodes, this.wish.mesh.dimension));
  readonly frame = computed(() => frameOf(this.bounds.value));
  readonly locate = computed(() => locatorOf(this.wish.mesh));
  readonly moving = computed(() => {
    const points = outlineOf(this.wish.mesh, this.wish.moving ?? []);
    return points.length > 0 ? boundsOf(points, this.wish.mesh.dimension) : undefined;
  });

  readonly scalar = this.scalarTitled(() => this.wish.scalar);
  readonly values = computed(() => this.scalar.value?.values());
  readonly onWalls = computed(() => this.scalar.value?.field.wallsOnly ?? false);
  /** The axes across which the field changes its sign in a mirror. */
  readonly odd = computed(() => this.scalar.value?.odd ?? []);
  readonly scale = computed(() => {
    const [values, { robust = false, mirrors = [] }] = [this.values.value, this.wish];
    if (!values) return undefined;
    if (this.onWalls.value) return centred(colourScale(values.filter(Boolean), robust));
    const scale = colourScale(values, robust);
    if (this.odd.value.every((axis) => (mirrors[axis] ?? null) === null)) return scale;
    const most = Math.max(-scale.least, scale.most);
    return { ...centred(scale), least: -most, most };
  });

  /** The depth, degrees or height of a plane mesh's form. */
  readonly extent = computed(() => {
    const [{ form }, body, domain] = [this.wish, this.moving.value, this.bounds.value];
    if (!form || this.solid.value) return undefined;
    if (form.kind === 'revolved') return form.extent ?? firstDegrees;
    const breadth =
      body && isSmallIn(body, domain) ? sizeOf(body) : Math.min(...minus(domain.high, domain.low));
    return form.extent ?? roundStep(1.01 * breadth);
  });
  readonly form = computed(() => (this.solid.value ? undefined : this.wish.form?.kind));
  /** Of a raised surface. The colour range spans its height, and the value nearest to zero stays in the plane. */
  readonly heightOf = computed(() => {
    const range =
      this.form.value === 'raised' && !this.onWalls.value && (this.wish.range ?? this.scale.value);
    if (!range) return undefined;
    const [{ low, high }, height = 0] = [range, this.extent.value];
    const within = (value: number): number => Math.min(Math.max(value || 0, low), high);
    return (value: number): number => (height * (within(value) - within(0))) / (high - low);
  });

  readonly deformation = this.fieldNamed(() => this.wish.deformation);
  readonly factor = computed(() => {
    const field = this.deformation.value;
    return field && (this.wish.factor ?? automaticFactor(field, this.frame.value.unit));
  });
  /** x, y and z at each node. */
  readonly moves = computed(() => {
    const [field, heightOf] = [this.deformation.value, this.heightOf.value];
    const moves = field && movesOf(field, this.wish.mesh.dimension, this.factor.value ?? 1);
    if (!heightOf || !this.values.value) return moves;
    const raised = moves ?? new Float64Array(3 * this.values.value.length);
    this.values.value.forEach((value, node) => (raised[3 * node + 2] = heightOf(value)));
    return raised;
  });

  readonly skin = computed(() =>
    this.solid.value ? skinOf(this.wish.mesh.nodes, this.wish.mesh.facets) : undefined,
  );
  readonly surface = computed(() => {
    const { nodes, elements, facets } = this.wish.mesh;
    return tessellate(
      { nodes, elements: this.solid.value ? facets : elements, moves: this.moves.value },
      this.frame.value,
    );
  });
  readonly outline = computed(() => {
    const { nodes, facets, facetBoundary } = this.wish.mesh;
    const places = this.skin.value && featureEdges(this.skin.value, facetBoundary).flat();
    const edges = places ? Int32Array.from(places, (place) => facets[place]) : facets;
    return segments({ nodes, moves: this.moves.value }, edges, this.frame.value);
  });
  readonly sections = computed(() => centralSections(this.wish.mesh));
  readonly cut = computed(() =>
    this.wish.clip && this.solid.value ? this.cutBy(this.wish.clip) : undefined,
  );

  cutBy(clip: NonNullable<Wish['clip']>): ReturnType<typeof cutOf> {
    return cutOf(this.wish.mesh, this.frame.value, this.sections.value, clip, this.surface.value.finest);
  }

  /** It stays the same object for as long as its values do, whatever other fields come and go. */
  fieldNamed(name: () => string | undefined): ComputedRef<NodalField | undefined> {
    return computed((before) => {
      const found = this.wish.fields?.find((field) => field.name === name());
      return found?.values === before?.values && found?.name === before?.name ? before : found;
    });
  }

  scalarTitled(title: () => string | undefined): ComputedRef<Scalar | undefined> {
    return computed((before) => {
      const found = scalarsOf(this.wish.fields ?? []).find((scalar) => scalar.title === title());
      return found?.field.values === before?.field.values && found?.title === before?.title ? before : found;
    });
  }

  placesAt(sites: Sites, nodes = this.wish.mesh.nodes): Float64Array {
    return vectorsAt(sites, nodes, this.frame.value);
  }

  shiftsAt(sites: Sites): Float64Array | undefined {
    return (
      this.moves.value &&
      vectorsAt(sites, this.moves.value, { origin: [0, 0, 0], unit: this.frame.value.unit })
    );
  }

  strokesAt(sites: Sites): Buffers {
    return strokeBuffers(this.placesAt(sites), this.shiftsAt(sites));
  }

  /** The triangles of a sheet in the mesh, and the field on them. */
  sheetRecipes<Own extends Sheet>(
    layer: LayerName,
    sheet: () => Own | undefined,
    normals?: (sheet: Own) => number[],
  ): Recipe[] {
    const from = (make: (own: Own) => Buffers) => (): Buffers => {
      const own = sheet();
      return own ? make(own) : nothing();
    };
    return [
      [layer, from((own) => sheetBuffers(own, this.placesAt(own), normals?.(own), this.shiftsAt(own)))],
      [layer, from((own) => valueBuffers(own, this.values.value, this.scale.value))],
    ];
  }
}
