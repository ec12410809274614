/** An airfoil's coordinate file, where a case file could stand. */
import { basename, extname } from 'node:path';
import type { Case } from '../../solver/case/schema.ts';
import { InputError } from '../../solver/errors.ts';
import { type AirfoilFile, readAirfoil } from '../../solver/formats/airfoil.ts';
import { readTextFile } from './case-files.ts';

export const airfoilExtensions = ['.dat', '.csv', '.tsv', '.txt', '.cor'];

/** By its extension, unless it holds JSON. */
export const meansAirfoil = (path: string, bytes?: Uint8Array): boolean =>
  airfoilExtensions.includes(extname(path).toLowerCase()) &&
  !/^\s*\{\s*["/]/m.test(readTextFile(path, bytes).text);

export function readAirfoilFile(path: string, bytes?: Uint8Array): AirfoilFile {
  const { text, repairs } = readTextFile(path, bytes);
  try {
    const airfoil = readAirfoil(text);
    return { ...airfoil, repairs: [...repairs, ...airfoil.repairs] };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

/** A first case: inviscid flow at low speed and a small incidence. */
export const airfoilCase = (path: string, bytes?: Uint8Array): Case => ({
  name: readAirfoilFile(path, bytes).name ?? basename(path, extname(path)),
  geometry: { kind: 'airfoil', file: basename(path) },
  physics: { kind: 'compressible', mach: 0.3, alpha: 2 },
});
