/** A design as the bytes of a file. */
import { InputError } from '../errors.ts';
import { AIRFOIL } from '../geometry/airfoil.ts';
import { between, distance, type Point } from '../geometry/point.ts';
import type { Mesh, NodalField } from '../mesh/mesh.ts';
import { chainFacets, type Chain } from './chains.ts';
import { writeCsv } from './csv.ts';
import { writeDxf } from './dxf.ts';
import { writeSelig } from './selig.ts';
import { writeSvg } from './svg.ts';
import { writeVtu } from './vtu.ts';

export interface ExportedDesign {
  /** With its nodes moved to the design. */
  mesh: Mesh;
  fields: NodalField[];
  name: string;
  unit: string;
  /** Of an airfoil: points in Selig order, and the middles of the intervals between them, in turn. */
  section?: Point[];
}

function outlineOf({ mesh, section }: ExportedDesign): Chain[] {
  if (!section) return chainFacets(mesh);
  const [upper, lower] = [section[0], section[section.length - 1]];
  const base = distance(upper, lower) > 0 ? [[lower, between(lower, upper, 0.5), upper]] : [];
  return [section, ...base].map((points) => ({ boundary: AIRFOIL, points }));
}

function coordinateFile({ name, section }: ExportedDesign): string {
  if (!section) {
    throw new InputError(
      'Only an airfoil can be written as .dat. Export this outline as .csv, .dxf or .svg.',
    );
  }
  return writeSelig(
    name,
    section.filter((_, i) => i % 2 === 0),
  );
}

const writers = new Map<string, (design: ExportedDesign) => string>([
  ['.csv', (design): string => writeCsv(outlineOf(design))],
  ['.dat', coordinateFile],
  ['.dxf', (design): string => writeDxf(outlineOf(design), design.unit)],
  ['.svg', (design): string => writeSvg(outlineOf(design), design.name, design.unit)],
  ['.vtu', ({ mesh, fields }): string => writeVtu(mesh, fields)],
]);

export const exportExtensions: readonly string[] = [...writers.keys()];

/** `extension` has its dot, in either case. */
export function exportDesign(extension: string, design: ExportedDesign): Uint8Array {
  const write = writers.get(extension.toLowerCase());
  if (!write) {
    const cause = extension ? `There is no export format "${extension}"` : 'The file name has no extension';
    throw new InputError(`${cause}. End the file name with one of ${exportExtensions.join(', ')}.`);
  }
  return new TextEncoder().encode(write(design));
}
