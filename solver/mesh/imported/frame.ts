/** The dimension of a file's mesh, and its nodes in that many coordinates. */
import { InputError } from '../../errors.ts';
import type { MeshFile } from './cells.ts';
import { extentsOf, type Nodes } from './space.ts';
import { counted } from './wording.ts';

/** A mesh is plane if it is this thin, relative to its size. */
const PLANE = 1e-7;

export function frameOf(file: MeshFile, scale: number, repairs: string[]): Nodes {
  const dimension = file.blocks.reduce((most, { shape }) => Math.max(most, shape.dimension), -1);
  const cells = file.blocks.filter(({ shape }) => shape.dimension === dimension);
  if (dimension < 0) throw new InputError('The file holds no elements. Mesh the part before you save it.');
  const advice =
    'Gmsh saves only the physical groups, if there are any: put the surfaces of a 2D part, or the volumes, in one.';
  if (dimension < 2) {
    throw file.fault(
      cells[0].places[0],
      `The mesh has only points and lines, and Swage has no beam elements. Mesh the areas or volumes. ${advice}`,
    );
  }

  // A node that no element uses takes the place of one that is used, and so has no say in the extents.
  const used = new Uint8Array(file.coordinates.length / 3);
  for (const { nodes } of cells) for (let i = 0; i < nodes.length; i++) used[nodes[i]] = 1;
  const unused = used.reduce((count, flag) => count - flag, used.length);
  if (unused > 0) repairs.push(`Left out ${counted(unused, 'node')} that no element uses.`);
  const nodes = file.coordinates.map(
    (value, i, all) => scale * (used[Math.floor(i / 3)] ? value : all[3 * cells[0].nodes[0] + (i % 3)]),
  );
  const extents = extentsOf({ dimension: 3, nodes });
  const widths = extents.map(([low, high]) => high - low);
  const size = Math.max(...widths);
  if (size > 0 && !(size > 1e-50 && size < 1e50))
    throw new InputError(
      `The mesh is ${size.toPrecision(2)} across, too ${size < 1 ? 'small' : 'large'} to compute with. Check its coordinates and the "scale".`,
    );
  if (dimension === 3) return { dimension, nodes };

  const normal = widths.findLastIndex((width) => width <= PLANE * size);
  if (normal < 0) {
    throw file.fault(
      cells[0].places[0],
      `The mesh is a surface that lies in no coordinate plane, and Swage has no shell elements. Mesh the volume, with gmsh -3. ${advice}`,
    );
  }
  const axes = [0, 1, 2].toSpliced(normal, 1);
  const level = extents[normal][0];
  if (normal !== 2 || Math.abs(level) > PLANE * size) {
    const [x, y] = axes.map((axis) => 'xyz'[axis]);
    repairs.push(
      `The mesh lies in the plane ${'xyz'[normal]} = ${Number(level.toPrecision(7))}, and is read as 2D${normal === 2 ? '' : `, with its ${x} as x and its ${y} as y`}.`,
    );
  }
  return {
    dimension,
    nodes: new Float64Array(2 * used.length).map((_, i) => nodes[3 * (i >> 1) + axes[i & 1]]),
  };
}
