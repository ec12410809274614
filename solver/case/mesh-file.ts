/** A `mesh` geometry. */
import { InputError } from '../errors.ts';
import type { Outline } from '../geometry/outline.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Case, GeometrySettings } from './schema.ts';

export interface ImportedMesh {
  readonly dimension: number;
  /** A point in each region. */
  readonly regionPoints: readonly (readonly number[])[];
  /** Of a 2D mesh: curves through its boundaries, to which its facets' curves and parameters refer. */
  outline(): Outline;
  /** The file's mesh, subdivided as the case asks. */
  mesh(): Mesh;
  /** A new mesh of that outline, deformed, with the sizes that the file's mesh has. */
  remesh(moved: Outline): Mesh;
}

export function importedMesh(
  _: Case,
  { file }: GeometrySettings<'mesh'>,
  _notice: (message: string) => void,
): ImportedMesh {
  throw new InputError(`${file} cannot be read by this version.`, ['geometry', 'file']);
}
