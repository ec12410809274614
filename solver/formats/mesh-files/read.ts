/** Reads a mesh file of any kind, known by its content. */
import { InputError } from '../../errors.ts';
import type { MeshFile } from '../../mesh/imported/cells.ts';
import { readGmsh } from './gmsh.ts';
import { Scanner } from './scanner.ts';
import { readSu2 } from './su2.ts';

/** Of the files that are refused with the command that meshes them. */
const solidExtensions = ['.step', '.stp', '.iges', '.igs', '.brep', '.stl'];

const SNIFFED_BYTES = 1 << 16;

/** Quoted for a shell, unless it is plain. */
const argument = (word: string): string =>
  /^[\p{L}\p{N}_./\\:][\p{L}\p{N}_./\\:-]*$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

function refuseSolid(name: string, start: string): void {
  const extension = /\.[^./\\]*$/.exec(name)?.[0].toLowerCase() ?? '';
  const [input, output] = [name, `${name.slice(0, name.length - extension.length)}.msh`].map(argument);
  if (extension === '.stl' || /^\s*solid\b[^]*\bfacet\b/.test(start)) {
    throw new InputError(
      'An STL file is only a surface, and Swage needs a mesh of the volume. Write the line ' +
        `"Surface Loop(1) = Surface{:}; Volume(1) = {1};" to a file volume.geo, and run: gmsh ${input} volume.geo -3 -o ${output}`,
    );
  }
  if (solidExtensions.includes(extension) || /^\s*ISO-10303/.test(start)) {
    throw new InputError(
      `This is a CAD model, and Swage needs a mesh of it. Make one with: gmsh ${input} -3 -order 2 -o ${output}`,
    );
  }
}

/** `name` serves only to recognize a CAD file, and for the advice about it. */
export function readMeshFile(bytes: Uint8Array, name: string): MeshFile {
  const sniff = (from: Uint8Array): string => new TextDecoder().decode(from.subarray(0, SNIFFED_BYTES));
  refuseSolid(name, sniff(bytes));
  const scanner = new Scanner(bytes);
  const start = sniff(scanner.bytes);
  if (/^[ \t]*\$(MeshFormat|NOD|Nodes)/m.test(start)) return readGmsh(scanner);
  if (/^[ \t]*(NDIME|NZONE|NELEM|NPOIN)\s*=/im.test(start)) return readSu2(scanner);
  if (start.trim() === '') throw new InputError('The file is empty. Save or copy the mesh again.');
  const fluent = /^\s*\(\d/.test(start) ? ' It looks like a Fluent mesh.' : '';
  throw scanner.fault(
    `This is neither a Gmsh file, which starts with $MeshFormat, nor an SU2 file, which starts with NDIME=.${fluent} Save the mesh in one of those formats.`,
  );
}
