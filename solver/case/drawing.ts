/** A `drawing` geometry as the curves and regions of an outline. */
import { InputError } from '../errors.ts';
import { type DxfDocument, readDocument } from '../formats/dxf/document.ts';
import { type Drawing, drawnUnit, readDrawing } from '../formats/dxf/read.ts';
import { lengthUnit } from '../formats/units.ts';
import { buildOutline, traceCurves, type OutlineSettings, type Traced } from '../geometry/outline.ts';
import { heal, type Healed } from '../geometry/sketch/heal.ts';
import { oddFaces, pointInside } from '../geometry/sketch/nesting.ts';
import type { Repair } from '../geometry/sketch/sketch.ts';
import { unknownName } from '../suggest.ts';
import { curveNames } from './drawing-names.ts';
import { readNamedBytes } from './named-files.ts';
import type { Case, GeometrySettings } from './schema.ts';

type Settings = GeometrySettings<'drawing'>;
type Notice = (message: string) => void;

const filePath = ['geometry', 'file'];
const LISTED_REPAIRS = 10;

/** A few of each kind, and a count of the rest. */
function repairMessages(repairs: readonly Repair[]): string[] {
  return [...Map.groupBy(repairs, ({ kind }) => kind)].flatMap(([kind, all]) => [
    ...new Set(all.slice(0, LISTED_REPAIRS).map(({ message }) => message)),
    ...(all.length > LISTED_REPAIRS ? [`In all, ${all.length} ${kind} were treated in this way.`] : []),
  ]);
}

export const countList = (counts: ReadonlyMap<string, number>): string =>
  [...counts].map(([kind, count]) => `${count} ${kind}`).join(', ');

/** Puts the file and its entities in place of `geometry.curves[i]`, which a drawing does not have. */
function reworded(error: unknown, file: string, labels: () => readonly string[]): unknown {
  if (!(error instanceof InputError)) return error;
  const [section, key, index] = error.path;
  const ofCurve = section === 'geometry' && key === 'curves';
  if (!ofCurve && !error.message.includes('curves[')) return error;
  const known = labels();
  const message = error.message.replace(/curves\[(\d+)\]/g, (_, other: string) => known[Number(other)]);
  if (!ofCurve) return new InputError(message, error.path);
  const label = known[Number(index)];
  const told = message.startsWith('This curve')
    ? `T${label.slice(1)}${message.slice(10)}`
    : `At ${label}: ${message}`;
  return new InputError(`${file}: ${told}`, filePath);
}

function nestedRegions(curves: Healed['curves'], { loops, traces }: Traced): OutlineSettings['regions'] {
  const around = Map.groupBy(loops, ({ face }) => face);
  const sidesOf = (face: number): number[] => around.get(face)?.flatMap(({ sides }) => sides) ?? [];
  let name = 'part';
  while (curves.some((curve) => curve.name === name)) name += '_';
  return oddFaces(loops).map((face) => ({ name, at: pointInside(sidesOf(face), traces) }));
}

function healed({ strokes, passedOver, layers }: Drawing, geometry: Settings): Healed {
  const known = new Set(layers.map((layer) => layer.toUpperCase()));
  geometry.layers?.forEach((layer, i) => {
    if (!known.has(layer.toUpperCase()))
      throw new InputError(unknownName('layer with curves', layer, layers), ['geometry', 'layers', i]);
  });
  try {
    if (strokes.length > 0)
      return heal(strokes, { gap: geometry.gap, crossings: geometry.regions !== undefined });
    const others = passedOver.size > 0 ? `, only these: ${countList(passedOver)}` : '';
    throw new InputError(
      `Model space shows no curves${others}. Export the outline of the part as lines, arcs or splines.`,
    );
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`${geometry.file}: ${error.message}`, filePath)
      : error;
  }
}

/** `repaired` hears of each repair, without the name of the file. */
export function outlineOfDrawing(drawing: Drawing, geometry: Settings, repaired: Notice): OutlineSettings {
  const { curves, labels, repairs } = healed(drawing, geometry);
  for (const message of repairMessages(repairs)) repaired(message);
  try {
    const { axisymmetric, names = [] } = geometry;
    const revolved = axisymmetric === true || geometry.revolve !== undefined;
    const traced = traceCurves(curves, revolved);
    const regions = geometry.regions ?? nestedRegions(curves, traced);
    const chosen = curveNames(buildOutline({ curves, regions, revolved, traced }), names);
    const named = curves.map((curve, i) => ({ ...curve, name: chosen.get(i) }));
    return { curves: named, regions, axisymmetric, traced };
  } catch (error) {
    throw reworded(error, geometry.file, () => labels);
  }
}

/** What the drawing's numbers are multiplied by. They stay as they are unless both units are known. */
function unitScale({ unit }: Case, { drawnIn }: Settings, document: DxfDocument, notice: Notice): number {
  const stated = drawnUnit(document, drawnIn);
  const wanted = lengthUnit(unit ?? 'm');
  if (!stated || stated.name === unit || stated.millimetres === wanted?.millimetres) return 1;
  if (unit === undefined || !wanted) {
    const cause = unit === undefined ? 'states no unit' : `has the unit "${unit}"`;
    notice(
      `The drawing has the unit "${stated.name}" and the case ${cause}, so lengths are as drawn. Give the case a "unit" such as ${stated.name}.`,
    );
    return 1;
  }
  const scale = stated.millimetres / wanted.millimetres;
  notice(
    `The drawing has the unit "${stated.name}". Its lengths were multiplied by ${Number(scale.toPrecision(10))} to give ${unit}.`,
  );
  return scale;
}

export function caseDrawing(settings: Case, geometry: Settings, notice: Notice): Drawing {
  return readNamedBytes(settings, geometry.file, filePath, (bytes) => {
    const document = readDocument(bytes);
    return readDrawing(document, unitScale(settings, geometry, document, notice), geometry.layers);
  });
}

export function drawnOutline(settings: Case, geometry: Settings, notice: Notice): OutlineSettings {
  const tell = (message: string): void => notice(`${geometry.file}: ${message}`);
  const drawing = caseDrawing(settings, geometry, tell);
  for (const message of drawing.repairs) tell(message);
  if (drawing.passedOver.size > 0) tell(`Passed over: ${countList(drawing.passedOver)}.`);
  return outlineOfDrawing(drawing, geometry, tell);
}

/** The unit that a case's drawing is in, if that is known. Throws if the file cannot be read. */
export const unitOfDrawing = (settings: Case, geometry: Settings): string | undefined =>
  readNamedBytes(
    settings,
    geometry.file,
    filePath,
    (bytes) => drawnUnit(readDocument(bytes), geometry.drawnIn)?.name,
  );

/** For a fault that shows only once the outline is meshed or moved. */
export function inTermsOfDrawing(error: unknown, settings: Case): unknown {
  const { geometry } = settings;
  if (geometry.kind !== 'drawing') return error;
  return reworded(
    error,
    geometry.file,
    () =>
      healed(
        caseDrawing(settings, geometry, () => undefined),
        geometry,
      ).labels,
  );
}
