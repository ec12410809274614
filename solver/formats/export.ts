/** A design as the bytes of a file. */
import { InputError } from '../errors.ts';
import type { Mesh, NodalField } from '../mesh/mesh.ts';
import { chainFacets } from './chains.ts';
import { writeCsv } from './csv.ts';
import { writeDxf } from './dxf.ts';
import { writeSvg } from './svg.ts';
import { writeVtu } from './vtu.ts';

export interface ExportedDesign {
  /** With its nodes moved to the design. */
  mesh: Mesh;
  fields: NodalField[];
  name: string;
  unit: string;
}

const writers = new Map<string, (design: ExportedDesign) => string>([
  ['.csv', ({ mesh }): string => writeCsv(chainFacets(mesh))],
  ['.dxf', ({ mesh, unit }): string => writeDxf(chainFacets(mesh), unit)],
  ['.svg', ({ mesh, name, unit }): string => writeSvg(chainFacets(mesh), name, unit)],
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
