/** Small DXF files, written tag by tag. */
import { drawnOutline } from '../solver/case/drawing.ts';
import { buildOutline, NONE, regionBeside } from '../solver/geometry/outline.ts';

/** `more` has further tags by their code; an entity's first tag of a code counts. */
export const entity = (type, tags, more = {}) => [[0, type], ...Object.entries(more), ...tags];
export const at = (code, [x, y, z]) => [
  [code, x],
  [code + 10, y],
  ...(z === undefined ? [] : [[code + 20, z]]),
];

export const line = (from, to, more) => entity('LINE', [...at(10, from), ...at(11, to)], more);
export const circle = (center, radius, more) => entity('CIRCLE', [...at(10, center), [40, radius]], more);
export const arc = (center, radius, from, to, more) =>
  entity('ARC', [...at(10, center), [40, radius], [50, from], [51, to]], more);
/** A third number of a vertex is its bulge. */
export const polyline = (vertices, more) =>
  entity(
    'LWPOLYLINE',
    [[70, 1], ...vertices.flatMap(([x, y, bulge = 0]) => [...at(10, [x, y]), [42, bulge]])],
    more,
  );
export const box = (x0, y0, x1, y1, more) =>
  polyline(
    [
      [x0, y0],
      [x1, y0],
      [x1, y1],
      [x0, y1],
    ],
    more,
  );
export const spline = (degree, points, knots, weights = [], more) =>
  entity(
    'SPLINE',
    [
      [71, degree],
      ...knots.map((knot) => [40, knot]),
      ...weights.map((weight) => [41, weight]),
      ...points.flatMap((point) => at(10, point)),
    ],
    more,
  );
export const insert = (name, point, more) => entity('INSERT', [[2, name], ...at(10, point)], more);

export function dxfTags(entities, { header = {}, layers = {}, blocks = {} } = {}) {
  const section = (name, tags) => [[0, 'SECTION'], [2, name], ...tags, [0, 'ENDSEC']];
  const variables = Object.entries(header).flatMap(([name, value]) => [
    [9, name],
    [typeof value === 'string' ? 3 : 70, value],
  ]);
  const table = Object.entries(layers).flatMap(([name, more]) => entity('LAYER', [[2, name]], more));
  const definitions = Object.entries(blocks).flatMap(([name, members]) => [
    ...entity('BLOCK', [[2, name]]),
    ...members.flat(),
    [0, 'ENDBLK'],
  ]);
  const sections = { HEADER: variables, TABLES: table, BLOCKS: definitions, ENTITIES: entities.flat() };
  return [
    ...Object.entries(sections).flatMap(([name, tags]) => (tags.length > 0 ? section(name, tags) : [])),
    [0, 'EOF'],
  ];
}

export const dxf = (entities, tables) => `${dxfTags(entities, tables).flat().join('\n')}\n`;

export const drawingCase = (content, keys = {}, more = {}) => ({
  geometry: { kind: 'drawing', file: 'a.dxf', ...keys },
  files: { 'a.dxf': Array.isArray(content) ? dxf(content) : content },
  ...more,
});

/** The outline of entities, or of a file's text or bytes, with its area and the length of each boundary. */
export function drawn(content, keys, more) {
  const [settings, notices] = [drawingCase(content, keys, more), []];
  const outline = buildOutline(drawnOutline(settings, settings.geometry, (message) => notices.push(message)));
  const filled = outline.loops.filter(({ sides }) => regionBeside(outline, sides[0]) !== NONE);
  const lengths = {};
  for (const { boundary, length } of outline.pieces) {
    const name = outline.boundaries[boundary] ?? 'unnamed';
    lengths[name] = (lengths[name] ?? 0) + length;
  }
  return { outline, notices, lengths, area: filled.reduce((sum, { area }) => sum + area, 0) };
}

/** A plate of 100 by 50, as one polyline and as four lines. */
export const plate = box(0, 0, 100, 50);
const sides = (corners, more) =>
  corners.map((corner, i) => line(corner, corners[(i + 1) % corners.length], more));
export const [bottom, right, top, left] = sides([
  [0, 0],
  [100, 0],
  [100, 50],
  [0, 50],
]);
