import { DxfWriter, point3d, SplineFlags, type vec3_t } from '@tarikjabiri/dxf';
import { distance, type Point } from '../geometry/point.ts';
import type { Chain } from './chains.ts';
import { toStrokes, type Stroke } from './strokes.ts';
import { lengthUnit } from './units.ts';

/** Every drawing has this layer. Curves with no name go there. */
const defaultLayer = '0';
/** The numbered colours from red to magenta, which show on light and dark screens. */
const colourCount = 6;

const vertex = ([x, y]: Point): vec3_t => point3d(x, y, 0);

function degreesFrom(center: Point, [x, y]: Point): number {
  return ((Math.atan2(y - center[1], x - center[0]) * 180) / Math.PI + 360) % 360;
}

/** Layer names exclude some characters and ignore case, yet different boundaries must stay apart. */
function freeLayerName(boundary: string, taken: string[]): string {
  const base = boundary.replace(/[<>/\\":;?*|,=`\p{Cc}]/gu, '_').trim() || '_';
  const isTaken = (name: string): boolean =>
    taken.some((other) => other.toLowerCase() === name.toLowerCase());
  let name = base;
  for (let copy = 2; isTaken(name); copy++) name = `${base}_${copy}`;
  return name;
}

/** With its inner knots doubled, a quadratic B-spline is its Bezier segments. They are spaced by chord length. */
function knotsOf(controls: Point[]): number[] {
  const reach = [0];
  for (let end = 2; end < controls.length; end += 2) {
    reach.push(reach[reach.length - 1] + distance(controls[end - 2], controls[end]));
  }
  const fractions = reach.map((length) => length / reach[reach.length - 1]);
  return [0, ...fractions.flatMap((knot) => [knot, knot]), 1];
}

function draw(drawing: DxfWriter, stroke: Stroke, layerName: string): unknown {
  switch (stroke.kind) {
    case 'line':
      return drawing.addLine(vertex(stroke.start), vertex(stroke.end), { layerName });
    case 'arc': {
      const { center, radius, start, end, sweep } = stroke;
      if (distance(start, end) === 0) return drawing.addCircle(vertex(center), radius, { layerName });
      // An ARC always runs counter-clockwise.
      const [from, to] = (sweep > 0 ? [start, end] : [end, start]).map((point) => degreesFrom(center, point));
      return drawing.addArc(vertex(center), radius, from, to, { layerName });
    }
    case 'spline': {
      const [controlPoints, knots] = [stroke.controls.map(vertex), knotsOf(stroke.controls)];
      return drawing.addSpline(
        { degreeCurve: 2, flags: SplineFlags.Planar, controlPoints, knots },
        { layerName },
      );
    }
  }
}

export function writeDxf(chains: Chain[], unit: string): string {
  const drawing = new DxfWriter();
  drawing.setUnits(lengthUnit(unit)?.dxfCode ?? 0);
  const layers = new Map<string | undefined, string>([[undefined, defaultLayer]]);
  for (const { boundary, points } of chains) {
    const layer = layers.get(boundary) ?? freeLayerName(boundary ?? '', [...layers.values()]);
    if (!layers.has(boundary)) drawing.addLayer(layer, 1 + ((layers.size - 1) % colourCount));
    layers.set(boundary, layer);
    for (const stroke of toStrokes(points)) draw(drawing, stroke, layer);
  }
  return `${drawing.stringify()}\n`;
}
