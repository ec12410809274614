/** File paths as the workspace's system writes them, which need not be the way of the page's. */
import type { FolderListing } from '../../main/workspace/api.ts';

/** Of an airfoil's coordinates, or of a table of pressures. */
export const tableExtensions = ['dat', 'csv', 'tsv', 'txt', 'cor'];

export const drawingFilter = { name: 'Drawings', extensions: ['dxf'] };
export const meshFilter = { name: 'Gmsh and SU2 meshes', extensions: ['msh', 'su2'] };
export const partExtensions = [...drawingFilter.extensions, ...meshFilter.extensions];
/** The workspace reads none of these, but says how to convert each. */
export const cadExtensions = ['step', 'stp', 'stl', 'iges', 'igs', 'brep', 'dwg'];

export const fileName = (path: string): string => path.split(/[\\/]/).at(-1) ?? path;
export const withoutExtension = (name: string): string => name.replace(/\.[^./\\]*$/, '');

/** With its last separator; empty for a bare name. */
export const folderOf = (path: string): string => path.slice(0, path.length - fileName(path).length);

export const hasExtension = (name: string, extensions: string[]): boolean =>
  extensions.some((extension) => name.toLowerCase().endsWith(`.${extension}`));

/** Where a name or path that was typed in this folder leads. */
export function pathIn({ path, separator }: FolderListing, typed: string): string {
  if (/^([\\/]|[a-z]:[\\/])/i.test(typed)) return typed;
  return path.endsWith(separator) ? path + typed : path + separator + typed;
}

/** A file name that is safe on every system, from any text. */
export function fileStem(text: string): string {
  const words = text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  return [...words.slice(0, 6).join('-')].slice(0, 60).join('') || 'project';
}
