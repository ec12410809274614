import { DxfWriter, point3d, SplineFlags, type vec3_t } from '@tarikjabiri/dxf';
import { distance, type Point } from '../geometry/point.ts';
import { distinctNames } from './distinct-names.ts';
import type { FittedChain } from './profile.ts';
import type { Stroke } from './strokes.ts';
import { lengthUnit } from './units.ts';

/** Every drawing has this layer. Curves with no name go there. */
const defaultLayer = '0';
const notInLayerNames = /[<>/\\":;?*|,=`\p{Cc}]/gu;
/** The numbered colours from red to magenta, which show on light and dark screens. */
const colourCount = 6;

const vertex = ([x, y]: Point): vec3_t => point3d(x, y, 0);

function degreesFrom(center: Point, [x, y]: Point): number {
  return ((Math.atan2(y - center[1], x - center[0]) * 180) / Math.PI + 360) % 360;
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
      const [controlPoints, knots] = [stroke.controls.map(vertex), [0, 0, 0, ...stroke.breaks, 1, 1, 1]];
      return drawing.addSpline(
        { degreeCurve: 3, flags: SplineFlags.Planar, controlPoints, knots },
        { layerName },
      );
    }
  }
}

export function writeDxf(chains: FittedChain[], unit: string): string {
  const drawing = new DxfWriter();
  drawing.setUnits(lengthUnit(unit)?.dxfCode ?? 0);
  const boundaries = [...new Set(chains.flatMap(({ boundary }) => boundary ?? []))];
  const layers = distinctNames(boundaries, notInLayerNames, [defaultLayer]);
  layers.forEach((layer, i) => drawing.addLayer(layer, 1 + (i % colourCount)));
  for (const { boundary, strokes } of chains) {
    const layer = boundary === undefined ? defaultLayer : layers[boundaries.indexOf(boundary)];
    for (const stroke of strokes) draw(drawing, stroke, layer);
  }
  return `${drawing.stringify()}\n`;
}
