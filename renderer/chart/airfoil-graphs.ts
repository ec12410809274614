/** What is plotted along the chord of an airfoil. */
import type { DesignView } from '../../main/workspace/api.ts';
import type { Point } from '../viewport/bounds.ts';
import { rangeOf, type Curve, type Graph, type Range } from './graph.ts';
import { alongChord, curvature, type Sides } from './surface.ts';

type Design = Pick<DesignView, 'mesh' | 'fields'>;

const chord: Range = [-0.02, 1.02];

/** The starting design's curves come first, and so lie behind. */
function curvesOf(design: Design, start: Design | undefined, sidesOf: (of: Design) => Sides<Point>): Curve[] {
  const curves = (of: Design, faint: boolean): Curve[] => {
    const { upper, lower } = sidesOf(of);
    return [
      { title: 'Upper', colour: 'var(--accent)', points: upper, faint },
      { title: 'Lower', colour: 'var(--caution)', points: lower, faint, dashed: true },
    ];
  };
  return [...(start ? curves(start, true) : []), ...curves(design, false)];
}

/** Spans zero and the values between two stations, so that a peak at an edge does not flatten the rest. */
function rangeBetween(curves: Curve[], from: number, to: number): Range {
  const inside = curves.flatMap(({ points }) => points.filter(([x]) => x >= from && x <= to));
  return rangeOf([0, ...inside.map(([, value]) => value)]);
}

function fieldCurves(design: Design, start: Design | undefined, name: string): Curve[] {
  return curvesOf(design, start, ({ mesh, fields }) => {
    const values = fields.find((field) => field.name === name)?.values;
    return alongChord(mesh, (node) => values?.[node] ?? NaN);
  });
}

/** `prefix` is that of an operating point's fields, such as `cruise.`. */
export function pressureGraph(design: Design, start: Design | undefined, prefix: string): Graph {
  const curves = fieldCurves(design, start, `${prefix}cp`);
  return { xTitle: 'x/c', yTitle: 'cp', curves, xRange: chord, flipped: true };
}

export function frictionGraph(design: Design, start: Design | undefined, prefix: string): Graph {
  const curves = fieldCurves(design, start, `${prefix}cf`);
  return { xTitle: 'x/c', yTitle: 'cf', curves, xRange: chord, yRange: rangeBetween(curves, 0, 0.99) };
}

export function sectionGraphs(design: Design, start: Design | undefined): Graph[] {
  const outline = curvesOf(design, start, ({ mesh }) => alongChord(mesh, (node) => mesh.nodes[2 * node + 1]));
  const bends = curvesOf(design, start, ({ mesh }) => curvature(mesh));
  return [
    { xTitle: 'x/c', yTitle: 'y/c', curves: outline, xRange: chord, trueShape: true },
    {
      xTitle: 'x/c',
      yTitle: 'Curvature',
      curves: bends,
      xRange: chord,
      yRange: rangeBetween(bends, 0.08, 0.97),
    },
  ];
}
