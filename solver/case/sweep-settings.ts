/** The keys of a geometry that make a 3D body of its outline. */
import { InputError } from '../errors.ts';
import type { Outline } from '../geometry/outline.ts';
import type { LayeredSweep } from '../mesh/body-mesher.ts';
import type { GeometrySettings } from './schema.ts';

type BodySettings = GeometrySettings<'outline' | 'drawing'>;

const END_NAMES = ['front', 'back'] as const;

/** Undefined for a plane or axisymmetric geometry. */
export function readSweep(geometry: BodySettings): LayeredSweep | undefined {
  const { extrude, revolve } = geometry;
  const [first, second] = (['extrude', 'revolve', 'axisymmetric'] as const).filter((key) => geometry[key]);
  if (second) {
    throw new InputError(`"${first}" and "${second}" each make a body of the outline. Keep one of them.`, [
      'geometry',
      second,
    ]);
  }
  if (extrude)
    return {
      kind: 'extrude',
      extent: extrude.length,
      ends: extrude.ends ?? END_NAMES,
      layers: extrude.layers,
    };
  if (!revolve) return undefined;
  const { angle = 360, ends, layers } = revolve;
  if (angle === 360 && ends) {
    throw new InputError('A full turn has no end faces. Remove "ends", or give an "angle" below 360.', [
      'geometry',
      'revolve',
      'ends',
    ]);
  }
  return { kind: 'revolve', extent: angle, ends: angle < 360 ? (ends ?? END_NAMES) : undefined, layers };
}

/** An end face may join the boundary of a curve, but only if the case says so. */
export function checkEndNames(geometry: BodySettings, { kind, ends }: LayeredSweep, outline: Outline): void {
  for (const name of ends ?? []) {
    const isRegion = outline.regions.includes(name);
    if (!isRegion && (geometry[kind]?.ends || !outline.boundaries.includes(name))) continue;
    throw new InputError(
      `"${name}" names both an end face and a ${isRegion ? 'region' : 'curve'}. Rename that, or name the end faces with "ends".`,
      ['geometry', kind],
    );
  }
}
