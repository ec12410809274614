/** A DXF file as strokes in the plane. */
import { InputError } from '../../errors.ts';
import { formatLength, type Point } from '../../geometry/point.ts';
import {
  conicShape,
  lineShape,
  splineShapes,
  type Shape,
  type Stroke,
} from '../../geometry/sketch/stroke.ts';
import { lengthUnit } from '../units.ts';
import { type DxfDocument, LARGEST_NUMBER } from './document.ts';
import { type Figure, hull } from './figures.ts';
import { modelSpace, type ModelSpace, type Shown } from './model-space.ts';
import type { Vector } from './placement.ts';

export interface Drawing extends Pick<ModelSpace, 'passedOver' | 'layers'> {
  readonly strokes: Stroke[];
  /** Counts of those that were read, by their kind. */
  readonly entities: Map<string, number>;
  readonly repairs: string[];
}

export interface DrawnUnit {
  readonly name: string;
  readonly millimetres: number;
}

/** The values of $INSUNITS that a case's unit cannot name. */
const rareUnits: Partial<Record<number, DrawnUnit>> = {
  3: { name: 'mi', millimetres: 1_609_344 },
  8: { name: 'µin', millimetres: 25.4e-6 },
  9: { name: 'mil', millimetres: 0.0254 },
  11: { name: 'Å', millimetres: 1e-7 },
  15: { name: 'dam', millimetres: 1e4 },
  16: { name: 'hm', millimetres: 1e5 },
  21: { name: 'US survey ft', millimetres: 1.2e6 / 3937 },
};
const commonUnits = ['mm', 'cm', 'm', 'in', 'ft', 'yd', 'dm', 'km', 'µm', 'nm'] as const;

/** The one that the file states, unless another is known to be right. */
export function drawnUnit({ header }: DxfDocument, instead = ''): DrawnUnit | undefined {
  const code = lengthUnit(instead)?.dxfCode ?? Number(header.get('$INSUNITS'));
  for (const name of commonUnits) {
    const unit = lengthUnit(name);
    if (unit?.dxfCode === code) return { name, millimetres: unit.millimetres };
  }
  return rareUnits[code];
}

/** The two axes to keep: x and y, unless the drawing lies flat in another plane of the axes. */
function chooseAxes(curves: readonly Shown[], repairs: string[]): [number, number] {
  const [low, high] = [Infinity, -Infinity].map((start) => [start, start, start]);
  for (const { figures, label } of curves) {
    for (const point of figures.flatMap(hull)) {
      if (!(Math.hypot(...point) < LARGEST_NUMBER))
        throw new InputError(`The size of ${label} is too great to compute with. Check it in the drawing.`);
      point.forEach((value, k) => ([low[k], high[k]] = [Math.min(low[k], value), Math.max(high[k], value)]));
    }
  }
  const sizes = high.map((value, k) => value - low[k]);
  const flat = sizes.findLastIndex((size) => size <= 1e-6 * Math.max(...sizes));
  if (flat < 0)
    repairs.push(
      `The curves differ by up to ${formatLength(sizes[2])} in z. They were projected onto the x-y plane.`,
    );
  if (flat < 0 || flat === 2) return [0, 1];
  repairs.push(
    `The drawing lies in the ${'yx'[flat]}-z plane. Its ${'yx'[flat]} and z were read as x and y.`,
  );
  return [1 - flat, 2];
}

function flattened(figure: Figure, project: (vector: Vector) => Point): Shape[] {
  switch (figure.kind) {
    case 'line':
      return [lineShape(project(figure.start), project(figure.end))];
    case 'conic':
      return [
        conicShape(project(figure.centre), project(figure.u), project(figure.v), figure.from, figure.sweep),
      ];
    case 'spline':
      return splineShapes(
        figure.segments.map((controls) => ({
          points: controls.map(({ point }) => project(point)),
          weights: controls.map(({ weight }) => weight),
        })),
      );
  }
}

/** With every length multiplied by `scale`. */
export function readDrawing(document: DxfDocument, scale = 1, chosenLayers?: readonly string[]): Drawing {
  const { curves, passedOver, layers } = modelSpace(document, chosenLayers);
  const repairs = [...document.repairs];
  const [x, y] = chooseAxes(curves, repairs);
  const project = (vector: Vector): Point => [scale * vector[x], scale * vector[y]];
  const entities = new Map<string, number>();
  const strokes = curves.flatMap(({ figures, type, ...source }) => {
    entities.set(type, (entities.get(type) ?? 0) + 1);
    return figures.flatMap((figure) => flattened(figure, project)).map((shape) => ({ ...shape, ...source }));
  });
  return { strokes, entities, passedOver, layers, repairs };
}
