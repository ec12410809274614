/** Meshes an extruded or revolved outline: shares the mesh settings between its section and its layers. */
import { InputError, type CasePath } from '../errors.ts';
import type { Outline } from '../geometry/outline.ts';
import { clamp, formatLength } from '../geometry/point.ts';
import {
  advisedCount,
  askedCount,
  ElementCost,
  limitOf,
  namedSizes,
  regionAreas,
  tooManyElements,
  total,
  UNIT_AREA,
  type MeshSettings,
} from './cost.ts';
import { elementCount, type Mesh } from './mesh.ts';
import { meshOutline } from './mesher.ts';
import { GROWTH as SECTION_GROWTH } from './sizing.ts';
import { sweepMesh, type Sweep } from './sweep.ts';

/** `layers` is their number at `refine` 1, if the sizes are not to decide it. */
export type LayeredSweep = Sweep & { readonly layers?: number };

const DEFAULT_ELEMENTS = 6000;
/** A slender body's layers are stretched, by up to `MOST_STRETCH`, to leave its section this many triangles. */
const SECTION_TRIANGLES = 120;
/** A layer's thickness over the least size asked for. */
const MOST_STRETCH = 3;
/** Degrees to a layer at `refine` 1, and however coarse the mesh. */
const TURN = { usual: 22.5, most: 45 };
/** Thickness gained per unit distance from an end face that has a size of its own. */
const GROWTH = 0.3;

interface Plan {
  readonly section: MeshSettings;
  /** At `refine` 1, and not rounded. */
  readonly layers: number;
}

/** The value nearest to `bad` that fits as a message rounds it, if `good` does. */
function nearestFitting(bad: number, good: number, fits: (value: number) => boolean): number | undefined {
  if (!fits(good)) return undefined;
  for (let step = 0; step < 20; step++) {
    const middle = Math.sqrt(bad) * Math.sqrt(good);
    if (fits(Number(formatLength(middle)))) good = middle;
    else bad = middle;
  }
  return good;
}

class BodyMesher {
  readonly #settings: MeshSettings;
  readonly #outline: Outline;
  readonly #sweep: LayeredSweep;
  readonly #area: number;
  /** Of the longest path that a point of the section takes. */
  readonly #length: number;
  readonly #sizeOn: ReadonlyMap<string, number>;
  /** The fewest layers at `refine` 1, and at any. */
  readonly #fewest: { readonly usual: number; readonly valid: number };

  constructor(outline: Outline, sweep: LayeredSweep, settings: MeshSettings) {
    const { kind, extent, ends = [] } = sweep;
    const radius = outline.traces
      .flat()
      .reduce((most, { start, end }) => Math.max(most, start[1], end[1]), 0);
    this.#settings = settings;
    this.#outline = outline;
    this.#sweep = sweep;
    this.#area = total(regionAreas(outline));
    this.#length = kind === 'extrude' ? extent : (radius * extent * Math.PI) / 180;
    this.#sizeOn = namedSizes({ ...outline, boundaries: [...outline.boundaries, ...ends] }, settings);
    const turn = kind === 'extrude' ? 0 : extent;
    this.#fewest = { usual: Math.max(2, turn / TURN.usual), valid: Math.ceil(turn / TURN.most) || 1 };
    if (sweep.layers !== undefined && sweep.layers < this.#fewest.valid) {
      throw new InputError(
        `A layer may turn by at most ${TURN.most} degrees. Use at least ${this.#fewest.valid} layers.`,
        ['geometry', kind, 'layers'],
      );
    }
  }

  /** With about so many elements. */
  counted(elements: number, refine: number): Mesh {
    const target = askedCount(elements, refine, limitOf(this.#settings), 3);
    let layers = this.#rounded(this.#layersFor(elements) * refine);
    const section = meshOutline(this.#outline, {
      sizeOn: this.#sectionSizes(),
      elements: Math.ceil(target / (3 * layers)),
    });
    // The features of an outline may need more triangles than their share.
    if (this.#sweep.layers === undefined)
      layers = Math.min(layers, Math.max(2, this.#rounded(target / (3 * elementCount(section)))));
    return this.#swept(section, layers, refine);
  }

  sized(size: number | undefined, refine: number): Mesh {
    const estimate = this.#estimate();
    if (!(estimate <= limitOf(this.#settings).most)) throw this.#refusal(estimate);
    this.#settings.limit?.expect?.(estimate);
    const plan = size === undefined && this.#sizeOn.size === 0 ? this.#defaultPlan() : this.#sizedPlan(size);
    const section = meshOutline(this.#outline, { ...plan.section, refine });
    return this.#swept(section, this.#rounded(plan.layers * refine), refine);
  }

  /** A rough number of elements, which leaves out curvature and corners. */
  #estimate(): number {
    const { elements, size, refine = 1 } = this.#settings;
    if (elements !== undefined) return elements * refine ** 3;
    const plan = size === undefined && this.#sizeOn.size === 0 ? undefined : this.#sizedPlan(size);
    const usual = this.#defaultSizes();
    const sizeOn = new Map(Object.entries(this.#sectionSizes() ?? {}));
    const cost = new ElementCost(this.#outline, sizeOn, plan?.section.size ?? usual.size, SECTION_GROWTH);
    return 3 * this.#rounded((plan ?? usual).layers * refine) * Math.max(1, cost.estimate(refine));
  }

  #rounded(layers: number): number {
    return Math.max(this.#fewest.valid, Math.round(layers));
  }

  #layersFor(elements: number): number {
    const even = this.#length / Math.cbrt((3 * this.#area * this.#length) / (UNIT_AREA * elements));
    const slender = clamp(elements / (3 * SECTION_TRIANGLES), even / MOST_STRETCH ** (2 / 3), even);
    return this.#sweep.layers ?? Math.max(this.#fewest.usual, Math.round(slender));
  }

  #defaultSizes(): { layers: number; elements: number; size: number } {
    const layers = this.#layersFor(DEFAULT_ELEMENTS);
    const elements = Math.max(SECTION_TRIANGLES / 4, Math.ceil(DEFAULT_ELEMENTS / (3 * layers)));
    return { layers, elements, size: Math.sqrt(this.#area / (UNIT_AREA * elements)) };
  }

  /** A count favours the features, as the default of a plane mesh does. A size keeps many of them resolved. */
  #defaultPlan(): Plan {
    const { layers, elements, size } = this.#defaultSizes();
    const intricate = elementCount(meshOutline(this.#outline, { size })) > 2 * elements;
    return { layers, section: intricate ? { size } : { elements } };
  }

  #sizedPlan(given: number | undefined): Plan {
    const { boundaries, regions } = this.#outline;
    const asked = (names: readonly string[]): number[] =>
      names.flatMap((name) => this.#sizeOn.get(name) ?? []);
    const size = given ?? Math.max(this.#defaultSizes().size, ...asked(boundaries));
    const thickness = Math.min(size, ...asked([...boundaries, ...regions]).map((own) => MOST_STRETCH * own));
    const onEnds = asked(this.#sweep.ends ?? []);
    const graded = total(onEnds.map((own) => Math.max(0, Math.log(thickness / own) - 1 + own / thickness)));
    return {
      section: { size: Math.min(size, ...onEnds), sizeOn: this.#sectionSizes() },
      layers:
        this.#sweep.layers ??
        Math.max(
          this.#fewest.usual,
          Math.min(this.#length / thickness + graded / GROWTH, this.#length / Math.min(thickness, ...onEnds)),
        ),
    };
  }

  #sectionSizes(): MeshSettings['sizeOn'] {
    const { boundaries, regions } = this.#outline;
    return Object.fromEntries(
      [...this.#sizeOn].filter(([name]) => [...boundaries, ...regions].includes(name)),
    );
  }

  /** Even, but for thinner layers toward an end face that has a size of its own. */
  #levels(layers: number, refine: number): number[] {
    const [first = Infinity, last = Infinity] = (this.#sweep.ends ?? []).map(
      (name) => (this.#sizeOn.get(name) ?? Infinity) / this.#length,
    );
    const even = Array.from({ length: layers + 1 }, (_, level) => level / layers);
    if (Math.min(first, last) / refine >= 1 / layers) return even;
    const march = (cap: number): number[] => {
      const levels = [0];
      for (let at = 0; levels.length <= layers; levels.push(at))
        at += Math.min(cap, first + GROWTH * at, last + GROWTH * Math.max(0, 1 - at)) / refine;
      return levels;
    };
    let [low, high] = [0, refine];
    for (let step = 0; step < 40; step++) {
      const cap = (low + high) / 2;
      if (march(cap)[layers] < 1) low = cap;
      else high = cap;
    }
    return march(high).map((level, _, all) => level / all[layers]);
  }

  #swept(section: Mesh, layers: number, refine: number): Mesh {
    const count = 3 * layers * elementCount(section);
    if (count > limitOf(this.#settings).most) throw this.#refusal(count, count / this.#estimate());
    return sweepMesh(section, this.#sweep, this.#levels(layers, refine));
  }

  /** Names the first of `refine`, `layers` and the least size that mends it. Estimates fall short by `shortfall`. */
  #refusal(count: number, shortfall = 1): InputError {
    const [settings, sweep] = [this.#settings, this.#sweep];
    const [{ size, refine = 1 }, limit] = [settings, limitOf(settings)];
    const refuse = (advice: string, ...path: CasePath): InputError =>
      tooManyElements(count, advice, path, limit);
    const estimate = (changes: MeshSettings, layers = sweep.layers): number =>
      shortfall *
      new BodyMesher(this.#outline, { ...sweep, layers }, { ...settings, ...changes }).#estimate();
    const fits = (changes: MeshSettings): boolean => estimate(changes) <= advisedCount(limit);
    const coarser = (least: number): InputError | undefined => {
      const fitting = nearestFitting(refine, least, (value) => fits({ refine: value }));
      return fitting
        ? refuse(`Use a "refine" of at most ${formatLength(fitting)}.`, 'mesh', 'refine')
        : undefined;
    };
    const fewerLayers = (): InputError | undefined => {
      const fitting = Math.floor(((sweep.layers ?? 0) * advisedCount(limit)) / count);
      if (fitting < this.#fewest.usual) return undefined;
      return refuse(`Use at most ${fitting} layers.`, 'geometry', sweep.kind, 'layers');
    };
    const larger = (): InputError | undefined => {
      const sizes = [...this.#sizeOn];
      const least = sizes.reduce((a, [, own]) => Math.min(a, own), size ?? Infinity);
      const raised = (floor: number): MeshSettings => ({
        size: size && Math.max(size, floor),
        sizeOn: Object.fromEntries(sizes.map(([name, own]) => [name, Math.max(own, floor)])),
      });
      const largest = Math.max(this.#length, Math.sqrt(this.#area));
      const fitting = least < largest && nearestFitting(least, largest, (floor) => fits(raised(floor)));
      const named = sizes.find(([, own]) => own === least);
      if (!fitting) return undefined;
      const path = named ? ['sizeOn', named[0]] : ['size'];
      return refuse(`Use a size of at least ${formatLength(fitting)}.`, 'mesh', ...path);
    };
    return (
      (refine > 1 ? coarser(1) : undefined) ??
      fewerLayers() ??
      larger() ??
      coarser(Math.min(refine, 1) / 100) ??
      refuse('Use larger sizes, fewer layers and no "refine".', 'mesh')
    );
  }
}

export function meshBody(outline: Outline, sweep: LayeredSweep, settings: MeshSettings = {}): Mesh {
  const { elements, size, refine = 1 } = settings;
  const mesher = new BodyMesher(outline, sweep, settings);
  return elements === undefined ? mesher.sized(size, refine) : mesher.counted(elements, refine);
}
