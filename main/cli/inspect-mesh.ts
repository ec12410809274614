/** What `swage inspect` says of a mesh file. */
import { InputError } from '../../solver/errors.ts';
import { readMeshFile } from '../../solver/formats/mesh-files/read.ts';
import { cellCount, type MeshFile } from '../../solver/mesh/imported/cells.ts';
import { convertMesh } from '../../solver/mesh/imported/convert.ts';
import { extentsOf } from '../../solver/mesh/imported/space.ts';
import { readBinaryFile } from '../workspace/case-files.ts';
import type { Findings } from './inspect.ts';
import { figure, table } from './output.ts';

function describe(file: MeshFile): Findings {
  const { volume, facets, boundaries, allRegions, marks, secondOrder, size, repairs } = convertMesh(file);
  const { dimension } = volume;
  const blocks = file.blocks.filter(({ shape }) => shape.dimension === dimension);
  const kinds = [...Map.groupBy(blocks, ({ shape }) => shape.name)].map(
    ([name, own]) => [name, cellCount(own)] as const,
  );
  const data = {
    format: file.format,
    dimension,
    order: secondOrder ? 2 : 1,
    nodes: file.coordinates.length / 3,
    elements: cellCount(blocks),
    cells: Object.fromEntries(kinds),
    boundaries,
    regions: allRegions,
    marks: marks.map(({ name }) => name),
    volume: size,
    extents: extentsOf(volume),
    solved: {
      vertices: volume.vertexCount,
      nodes: volume.nodes.length / dimension,
      elements: volume.elementRegion.length,
      facets: facets.length,
    },
  };
  const lines = [
    `A ${dimension}D mesh of the ${secondOrder ? 'second' : 'first'} order (${file.format}).`,
    ...table([
      ['nodes', String(data.nodes)],
      ['elements', `${data.elements}: ${kinds.map(([name, count]) => `${name} ${count}`).join(', ')}`],
      ['solved as', `${data.solved.elements} quadratic ${dimension === 2 ? 'triangles' : 'tetrahedra'}`],
      [dimension === 2 ? 'area' : 'volume', figure(size)],
      ...data.extents.map(([low, high], axis) => ['xyz'[axis], `${figure(low)} to ${figure(high)}`]),
      ['boundaries', boundaries.join(', ')],
      ['regions', allRegions.join(', ')],
      ...(marks.length > 0 ? [['points and edges', data.marks.join(', ')]] : []),
    ]),
  ];
  return { data, lines, repairs };
}

export function inspectMesh(path: string): Findings {
  const bytes = readBinaryFile(path);
  try {
    return describe(readMeshFile(bytes, path));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}
