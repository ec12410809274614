/** `swage inspect` of a DXF file. */
import { countList, outlineOfDrawing } from '../../solver/case/drawing.ts';
import { InputError } from '../../solver/errors.ts';
import { readDocument } from '../../solver/formats/dxf/document.ts';
import { type Drawing, drawnUnit, readDrawing } from '../../solver/formats/dxf/read.ts';
import { buildOutline, NONE, regionBeside } from '../../solver/geometry/outline.ts';
import { formatPoint, type Point } from '../../solver/geometry/point.ts';
import { extentsOf, lengthOf, type Stroke } from '../../solver/geometry/sketch/stroke.ts';
import { readBinaryFile } from '../workspace/case-files.ts';
import type { Findings } from './inspect.ts';
import { figure, table } from './output.ts';

interface Enclosed {
  boundaries: readonly string[];
  /** A point in each filled area. */
  parts: Point[];
  loops: number;
  area: number;
  /** Why the curves make no outline as they are. */
  problem?: string;
}

/** A drawing that makes no outline is still shown: its layers tell what to choose. */
function enclosed(drawing: Drawing, file: string, repairs: string[]): Enclosed {
  try {
    const settings = outlineOfDrawing(drawing, { kind: 'drawing', file }, (repair) => repairs.push(repair));
    const outline = buildOutline(settings);
    const rims = outline.loops.filter(({ sides }) => regionBeside(outline, sides[0]) === NONE);
    const area = -rims.reduce((sum, rim) => sum + rim.area, 0);
    return {
      boundaries: outline.boundaries,
      parts: settings.regions.map(({ at }) => at),
      loops: rims.length,
      area,
    };
  } catch (error) {
    if (!(error instanceof InputError) || drawing.strokes.length === 0) throw error;
    return { boundaries: [], parts: [], loops: 0, area: 0, problem: error.message };
  }
}

const totalLength = (strokes: readonly Stroke[]): number =>
  strokes.reduce((sum, stroke) => sum + lengthOf(stroke), 0);

function read(file: string): { drawing: Drawing; unit: string | null } {
  const bytes = readBinaryFile(file);
  try {
    const document = readDocument(bytes);
    return { drawing: readDrawing(document), unit: drawnUnit(document)?.name ?? null };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error;
  }
}

export function inspectDrawing(file: string): Findings {
  const { drawing, unit } = read(file);
  const { strokes, entities, passedOver, repairs } = drawing;
  const found = enclosed(drawing, file, repairs);
  const byLayer = Map.groupBy(strokes, ({ layer }) => layer);
  const layers = drawing.layers.map((name) => ({ name, length: totalLength(byLayer.get(name) ?? []) }));
  const [length, extents] = [layers.reduce((sum, layer) => sum + layer.length, 0), extentsOf(strokes)];
  const place = (point: Point): string => formatPoint(point, length);
  const rows = [
    ['unit', unit ?? 'not stated'],
    ['entities', countList(entities)],
    ['passed over', countList(passedOver) || 'none'],
    ...layers.map(({ name, length: own }) => [
      'layer',
      `${name}: ${byLayer.has(name) ? figure(own) : 'hidden'}`,
    ]),
    ['length', figure(length)],
    ['extents', `${place(extents.min)} to ${place(extents.max)}`],
    ...(found.problem === undefined
      ? [
          ['loops', String(found.loops)],
          ['area', figure(found.area, 6)],
          ['filled at', found.parts.map(place).join(', ')],
        ]
      : [['problem', found.problem]]),
  ];
  const counts = { entities: Object.fromEntries(entities), passedOver: Object.fromEntries(passedOver) };
  return {
    data: { unit, layers, ...counts, length, extents, ...found },
    lines: ['A drawing.', ...table(rows)],
    repairs,
  };
}
