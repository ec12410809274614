/** What the window asks about the curves of a drawing. */
import { selectedPieces } from '../../solver/case/drawing-names.ts';
import { drawnOutline } from '../../solver/case/drawing.ts';
import type { Case, GeometrySettings } from '../../solver/case/schema.ts';
import { InputError } from '../../solver/errors.ts';
import { buildCurve, type CurveSettings } from '../../solver/geometry/curve.ts';
import { buildOutline, type OutlineSettings } from '../../solver/geometry/outline.ts';
import { distance, type Point } from '../../solver/geometry/point.ts';

export interface DrawnRun {
  take: 'edge' | 'stretch' | 'loop';
  /** By position in the outline, as the facets of its mesh have them. */
  curves: number[];
  /** The positions of the entries of `names` that would name nothing once these curves have another name. */
  superseded: number[];
}

/** Of a spline from the curve that it stands for, relative to the length. */
const DEVIATION = 1e-4;
const MOST_SPANS = 256;

function read(settings: Case): [GeometrySettings<'drawing'>, OutlineSettings] {
  const { geometry } = settings;
  if (geometry.kind !== 'drawing')
    throw new InputError('The geometry of this case is no drawing.', ['geometry']);
  return [geometry, drawnOutline(settings, geometry, () => undefined)];
}

/** A case has no form for a drawing's ellipses and splines, so a spline through enough of their points stands in. */
function asWritten(settings: CurveSettings): CurveSettings {
  if (!('smooth' in settings)) return settings;
  const [curve, { name, ends }] = [buildCurve(settings, 0), settings];
  const closed = distance(...ends) === 0 && distance(curve.tangent(0), curve.tangent(1)) < 1e-3;
  for (let spans = 4; ; spans = Math.ceil(1.5 * spans)) {
    const inner = Array.from({ length: spans - 1 }, (_, i) => curve.point((i + 1) / spans));
    const fitted = {
      name,
      spline: [ends[0], ...inner, ...(closed ? [] : [ends[1]])],
      ...(closed && { closed }),
    };
    const spline = buildCurve(fitted, 0);
    const gaps = Array.from({ length: 2 * spans }, (_, i) => (i + 0.5) / (2 * spans)).map((s) =>
      distance(spline.point(s), curve.point(s)),
    );
    if (spans >= MOST_SPANS || Math.max(...gaps) <= DEVIATION * curve.length) return fitted;
  }
}

export function drawingAsOutline(settings: Case): GeometrySettings<'outline'> {
  const [{ axisymmetric, extrude, revolve }, { curves, regions }] = read(settings);
  const outline = { kind: 'outline', axisymmetric, extrude, revolve, curves: curves.map(asWritten), regions };
  // Leaves out the keys that have no value.
  return JSON.parse(JSON.stringify(outline)) as GeometrySettings<'outline'>;
}

/** What an entry of `names` at this point would take, for each kind of entry. */
export function drawnRuns(settings: Case, at: Point): DrawnRun[] {
  const [{ names = [] }, drawn] = read(settings);
  const outline = buildOutline(drawn);
  const curvesOf = (naming: (typeof names)[number]): number[] => [
    ...new Set(selectedPieces(outline, naming).map((piece) => outline.pieces[piece].curve)),
  ];
  const taken = names.map(curvesOf);
  return (['edge', 'stretch', 'loop'] as const).map((take) => {
    const curves = curvesOf({ name: '', at: [...at], take });
    const superseded = taken.flatMap((own, entry) => {
      const later = new Set([...taken.slice(entry + 1).flat(), ...curves]);
      return own.every((curve) => later.has(curve)) ? [entry] : [];
    });
    return { take, curves, superseded };
  });
}
