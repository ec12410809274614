/** What one entry of the shape list means: its chain, its functions and their directions. */
import { InputError, type CasePath } from '../errors.ts';
import { AIRFOIL, type Airfoil } from '../geometry/airfoil.ts';
import type { Outline } from '../geometry/outline.ts';
import { unit, type Point } from '../geometry/point.ts';
import { bezierBasis, clampedBasis, periodicBasis, type ChainBasis } from './basis.ts';
import { chainBoundary, chainNormal } from './chain.ts';
import { cstBasis } from './cst.ts';
import { latticeBasis, type LatticeSettings } from './lattice.ts';
import { Path } from './path.ts';

export interface ShapeSettings extends LatticeSettings {
  readonly kind: 'bezier' | 'bspline' | 'cst' | 'ffd';
  readonly on: string | readonly string[];
  readonly direction?: 'normal' | 'xy' | 'xyz' | readonly number[];
  readonly bounds?: readonly [number, number];
  readonly ends?: 'stay' | 'slide';
  /** In 3D, flat boundaries that follow in their own planes. */
  readonly slide?: readonly string[];
  /** Its position in the case's list, if other entries were taken out of that. */
  readonly index?: number;
}

export interface Entry {
  readonly settings: ShapeSettings;
  readonly chain: Path;
  /** If the chain is its surface. */
  readonly airfoil?: Airfoil;
  readonly slides: boolean;
  readonly basis: ChainBasis;
  /** One direction for each group of `count` variables, at a place on the chain. */
  directions(position: number, s: number): readonly Point[];
}

type Direction = NonNullable<ShapeSettings['direction']>;

const AXES: readonly Point[] = [
  [1, 0],
  [0, 1],
];

export const variableCount = ({ count, direction }: ShapeSettings): number =>
  (direction === 'xy' || direction === 'xyz' ? direction.length : 1) * count;

/** The one boundary of an entry on a plane outline, which may use none of the keys for 3D. */
function planeBoundary({ on, direction, lattice, box, slide }: ShapeSettings, path: CasePath): string {
  const faults = {
    on: [on].flat().length > 1 && 'Give one boundary, and add an entry for each other one.',
    direction: direction === 'xyz' && 'Use "xy".',
    lattice: lattice?.length === 3 && 'Give the control points along x and y.',
    box: box?.some(({ length }) => length === 3) && 'Give each corner x and y.',
    slide: slide?.length && 'Remove this. To let ends slide, use a "bspline".',
  };
  for (const [key, advice] of Object.entries(faults))
    if (advice) throw new InputError(`The geometry is 2D. ${advice}`, [...path, key]);
  return [on].flat()[0];
}

function directionsOf(
  outline: Outline,
  chain: Path,
  direction: Direction,
  path: CasePath,
): Entry['directions'] {
  if (direction === 'normal') {
    const normal = chainNormal(outline, chain);
    return (position, s) => [normal(position, s)];
  }
  if (typeof direction === 'string') return () => AXES;
  const [x, y, z = 0] = direction;
  const largest = Math.max(Math.abs(x), Math.abs(y));
  if (largest === 0 || z !== 0) {
    throw new InputError('Give a direction in the x-y plane that is not zero, such as [0, 1].', path);
  }
  const vectors = [unit([x / largest, y / largest])];
  return () => vectors;
}

/** With the direction that they have unless the entry gives one. */
function functionsOf(
  outline: Outline,
  { settings, chain, airfoil, slides }: Omit<Entry, 'basis' | 'directions'>,
  path: CasePath,
): { basis: ChainBasis; direction: Direction } {
  switch (settings.kind) {
    case 'cst':
      return { basis: cstBasis(outline, chain, settings.count, airfoil, path), direction: AXES[1] };
    case 'ffd': {
      const { basis, across } = latticeBasis(outline, chain, settings, airfoil, path);
      return { basis, direction: across };
    }
    case 'bezier':
    case 'bspline': {
      const splines = chain.closed ? periodicBasis : clampedBasis;
      const along = (settings.kind === 'bezier' ? bezierBasis : splines)(settings.count, slides);
      return { basis: (position, s) => along(chain.fractionAt(position, s)), direction: 'normal' };
    }
  }
}

/** The surface of an airfoil is an open chain from the trailing edge to the trailing edge, without any base. */
export function readEntry(
  outline: Outline,
  settings: ShapeSettings,
  ofOutline: Airfoil | undefined,
  path: CasePath,
): Entry {
  const on = planeBoundary(settings, path);
  const airfoil = on === AIRFOIL ? ofOutline : undefined;
  const chain = airfoil ? new Path(outline, [0], true) : chainBoundary(outline, on, [...path, 'on']);
  const slides = settings.kind === 'bspline' && settings.ends === 'slide' && !chain.closed;
  if (slides && airfoil) {
    throw new InputError('The trailing edge of an airfoil cannot slide. Remove "ends".', [...path, 'ends']);
  }
  const entry = { settings, chain, airfoil, slides };
  const { basis, direction } = functionsOf(outline, entry, path);
  const directions = directionsOf(outline, chain, settings.direction ?? direction, [...path, 'direction']);
  return { ...entry, basis, directions };
}
