/** VTK's XML format for unstructured grids, with its arrays as binary in base 64. */
import { elementCount, nodeCount, nodesPerElement, type Mesh, type NodalField } from '../mesh/mesh.ts';
import { escapeXml, xmlDeclaration } from './xml.ts';

/** VTK's quadratic edge, triangle and tetrahedron. */
const cellTypes = [21, 22, 24];

function dataArray(name: string, values: Float64Array | Int32Array | Uint8Array, components = 1): string {
  const type = values.constructor.name.replace('Array', '').replace('Uint', 'UInt');
  const length = Buffer.alloc(8);
  length.writeBigUInt64LE(BigInt(values.byteLength));
  const bytes = Buffer.concat([length, new Uint8Array(values.buffer, values.byteOffset, values.byteLength)]);
  const shape = components > 1 ? ` NumberOfComponents="${components}"` : '';
  const tuples = `NumberOfTuples="${values.length / components}"`;
  return `<DataArray type="${type}" Name="${escapeXml(name)}"${shape} ${tuples} format="binary">${bytes.toString('base64')}</DataArray>`;
}

/** VTK takes only arrays of three components for points and vectors. */
function spatialArray({ name, components, values }: NodalField): string {
  const padded = new Float64Array((3 * values.length) / components);
  values.forEach((value, i) => (padded[3 * Math.floor(i / components) + (i % components)] = value));
  return dataArray(name, padded, 3);
}

const fieldArray = (field: NodalField): string =>
  field.components === 2 ? spatialArray(field) : dataArray(field.name, field.values, field.components);

const section = (tag: string, content: string[]): string => [`<${tag}>`, ...content, `</${tag}>`].join('\n');

export function writeVtu(mesh: Mesh, fields: NodalField[]): string {
  const cells = elementCount(mesh);
  const ends = Int32Array.from({ length: cells }, (_, cell) => (cell + 1) * nodesPerElement(mesh));
  return [
    xmlDeclaration,
    '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">',
    section('UnstructuredGrid', [
      section(
        'FieldData',
        mesh.regions.map((name, id) => dataArray(name, Int32Array.of(id))),
      ),
      `<Piece NumberOfPoints="${nodeCount(mesh)}" NumberOfCells="${cells}">`,
      section('Points', [spatialArray({ name: 'points', components: mesh.dimension, values: mesh.nodes })]),
      section('Cells', [
        dataArray('connectivity', mesh.elements),
        dataArray('offsets', ends),
        dataArray('types', new Uint8Array(cells).fill(cellTypes[mesh.dimension - 1])),
      ]),
      section('PointData', fields.map(fieldArray)),
      section('CellData', [dataArray('region', mesh.elementRegion)]),
      '</Piece>',
    ]),
    '</VTKFile>\n',
  ].join('\n');
}
