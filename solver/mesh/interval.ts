/** Meshes a stretch of the x axis, and finds points in it. */
import { InputError } from '../errors.ts';
import { unknownName } from '../suggest.ts';
import { askedCount, limitOf, tooManyElements, type MeshSettings } from './cost.ts';
import type { Location } from './location.ts';
import { elementCount, type Mesh } from './mesh.ts';

export interface Interval {
  readonly from: number;
  readonly to: number;
  readonly regions?: readonly { name: string; from: number; to: number }[];
  readonly points?: Readonly<Record<string, number>>;
}

const usualCount = 200;
/** The size gained per unit distance from a boundary that has its own. */
const growth = 0.1;
/** Of what no region covers. */
const rest = 'body';

function check({ from, to, regions = [], points = {} }: Interval): void {
  const refuse = (message: string, ...keys: (string | number)[]): never => {
    throw new InputError(message, ['geometry', ...keys]);
  };
  if (!(to > from && Number.isFinite(to - from))) refuse('Give a number greater than "from".', 'to');
  regions.forEach((own, i) => {
    if (own.from < from || own.to > to || own.to <= own.from)
      refuse(`Give a stretch between ${from} and ${to}, with its lower end first.`, 'regions', i);
    const other = regions.slice(0, i).find((each) => each.from < own.to && own.from < each.to);
    if (other) refuse(`This overlaps "${other.name}". Shorten either.`, 'regions', i);
  });
  for (const [name, x] of Object.entries(points)) {
    if (name === 'left' || name === 'right') refuse('That names an end. Choose another.', 'points', name);
    if (x <= from || x >= to) refuse(`Give a point strictly between ${from} and ${to}.`, 'points', name);
  }
}

/** The vertices after `from`, each about one `size` from the last. */
function spaced(from: number, to: number, size: (x: number) => number): number[] {
  const [samples, measures] = [[from], [0]];
  for (let x = from, measure = 0; x < to;) {
    const next = Math.min(to, x + size(x));
    measures.push((measure += (next - x) / size(x)));
    samples.push((x = next));
  }
  const whole = measures[measures.length - 1];
  const count = Math.max(1, Math.round(whole));
  return Array.from({ length: count }, (_, i) => {
    const measure = (whole * (i + 1)) / count;
    const k = Math.min(Math.floor(measure), samples.length - 2);
    return i + 1 === count ? to : samples[k] + (measure - measures[k]) * size(samples[k]);
  });
}

export function meshInterval(interval: Interval, settings: MeshSettings): Mesh {
  check(interval);
  const { from, to, regions: drawn = [], points = {} } = interval;
  const { elements: asked, refine = 1 } = settings;
  const ends = new Map([['left', from], ['right', to], ...Object.entries(points)]);
  const breaks = [...new Set([...ends.values(), ...drawn.flatMap((own) => [own.from, own.to])])].sort(
    (a, b) => a - b,
  );
  const names = breaks
    .slice(1)
    .map((end) => drawn.find((own) => own.from < end && end <= own.to)?.name ?? rest);
  const [regions, boundaries] = [[...new Set(names)], [...ends.keys()]];

  const limit = limitOf(settings);
  if (asked !== undefined) askedCount(asked, refine, limit, 1);
  const size = asked === undefined ? (settings.size ?? (to - from) / usualCount) : (to - from) / asked;
  const sizeOn = new Map(Object.entries(settings.sizeOn ?? {}));
  for (const name of sizeOn.keys()) {
    if (regions.includes(name) || ends.has(name)) continue;
    throw new InputError(unknownName('boundary or region', name, [...boundaries, ...regions]), [
      'mesh',
      'sizeOn',
      name,
    ]);
  }
  const caps = names.map((name) => sizeOn.get(name) ?? size);
  const foci = [...ends].flatMap(([name, at]) =>
    sizeOn.has(name) ? [{ at, least: sizeOn.get(name) ?? 0 }] : [],
  );
  const bulk = caps.reduce((sum, cap, i) => sum + (breaks[i + 1] - breaks[i]) / cap, 0);
  const graded = foci.reduce((sum, { least }) => sum + (2 * Math.log1p(size / least)) / growth, 0);
  if (refine * (bulk + graded) > limit.most + 1)
    throw tooManyElements(
      refine * (bulk + graded),
      'Use larger sizes, or a smaller "refine".',
      ['mesh'],
      limit,
    );
  const finest = Math.min(...caps, ...foci.map(({ least }) => least)) / refine;
  if (finest < 1e-12 * Math.max(-from, to))
    throw new InputError('Elements this small are lost in rounding. Use larger sizes.', ['mesh']);

  const stretches = caps.map((cap, i) =>
    spaced(
      breaks[i],
      breaks[i + 1],
      (x) =>
        foci.reduce((most, { at, least }) => Math.min(most, least + growth * Math.abs(x - at)), cap) / refine,
    ),
  );
  const vertices = [from, ...stretches.flat()];
  const count = vertices.length - 1;
  return {
    dimension: 1,
    nodes: Float64Array.from([...vertices, ...vertices.slice(1).map((x, i) => (x + vertices[i]) / 2)]),
    vertexCount: count + 1,
    elements: new Int32Array(3 * count).map((_, i) => Math.floor(i / 3) + (i % 3 === 2 ? count + 1 : i % 3)),
    elementRegion: Int32Array.from(stretches.flatMap((own, i) => own.map(() => regions.indexOf(names[i])))),
    regions,
    facets: Int32Array.from(ends.values(), (x) => vertices.indexOf(x)),
    facetBoundary: Int32Array.from(boundaries.keys()),
    boundaries,
    facetCurve: new Int32Array(ends.size).fill(-1),
    facetParameter: new Float64Array(ends.size),
  };
}

/** The vertices ascend, and element i lies between vertices i and i + 1. */
export class IntervalLocator {
  readonly #vertices: Float64Array;

  constructor(mesh: Mesh, nodes: Float64Array) {
    this.#vertices = nodes.subarray(0, elementCount(mesh) + 1);
  }

  locate(point: ArrayLike<number>): Location {
    const vertices = this.#vertices;
    let [low, high] = [0, vertices.length - 1];
    const x = Math.min(Math.max(point[0], vertices[low]), vertices[high]);
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (vertices[middle] <= x) low = middle;
      else high = middle;
    }
    const reference = [(x - vertices[low]) / (vertices[high] - vertices[low])];
    return { element: low, reference, distance: Math.abs(x - point[0]) };
  }
}
