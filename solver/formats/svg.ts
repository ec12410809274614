import { clamp, minus, type Point } from '../geometry/point.ts';
import { bezierSpans } from './cubic-spline.ts';
import { boxOf, type FittedChain } from './profile.ts';
import { arcPoint, lengthOf, type Arc, type Stroke } from './strokes.ts';
import { lengthUnit } from './units.ts';
import { escapeXml, xmlDeclaration } from './xml.ts';

/** Viewers draw in single precision, which loses a shape that lies more than this many sizes from the origin. */
const farthest = 100;

const pair = ([x, y]: Point): string => `${x} ${y}`;

/** SVG finds an arc's centre from its ends, which is well conditioned only well short of a half turn. */
function arcCommands(arc: Arc): string[] {
  const { radius, end, sweep } = arc;
  const count = Math.ceil(Math.abs(sweep) / 2);
  return Array.from({ length: count }, (_, part) => {
    const to = part === count - 1 ? end : arcPoint(arc, (part + 1) / count);
    return `A${radius} ${radius} 0 0 ${Number(sweep > 0)} ${pair(to)}`;
  });
}

function commands(stroke: Stroke): string[] {
  switch (stroke.kind) {
    case 'line':
      return [`L${pair(stroke.end)}`];
    case 'arc':
      return arcCommands(stroke);
    case 'spline':
      return bezierSpans(stroke).map(({ controls }) => `C${controls.slice(1).map(pair).join(' ')}`);
  }
}

function path({ boundary, points, strokes }: FittedChain, origin: Point): string {
  const [first, last] = [points[0], points[points.length - 1]].map((point) => pair(minus(point, origin)));
  const data = [
    `M${first}`,
    ...strokes.flatMap((stroke) => commands(shifted(stroke, origin))),
    ...(first === last ? ['Z'] : []),
  ];
  const title = boundary === undefined ? '' : `<title>${escapeXml(boundary)}</title>`;
  return `<path d="${data.join(' ')}">${title}</path>`;
}

function shifted(stroke: Stroke, origin: Point): Stroke {
  if (stroke.kind === 'spline')
    return { ...stroke, controls: stroke.controls.map((at) => minus(at, origin)) };
  const ends = { start: minus(stroke.start, origin), end: minus(stroke.end, origin) };
  return stroke.kind === 'arc'
    ? { ...stroke, ...ends, center: minus(stroke.center, origin) }
    : { ...stroke, ...ends };
}

export function writeSvg(chains: FittedChain[], name: string, unit: string): string {
  const { low, high, size } = boxOf(chains);
  const origin: Point = Math.max(...low.map(Math.abs)) > farthest * size ? low : [0, 0];
  const margin = size / 50;
  const [width, height] = minus(high, low).map((extent) => extent + 2 * margin);
  const view = [low[0] - origin[0] - margin, origin[1] - high[1] - margin, width, height];
  const scale = lengthUnit(unit)?.millimetres;
  const paper = scale ? ` width="${width * scale}mm" height="${height * scale}mm"` : '';
  // Thin enough not to swallow a small body in a large domain.
  const shortest = chains.reduce((least, chain) => Math.min(least, lengthOf(chain.points)), Infinity);
  const pen = clamp(shortest / 50, size / 5000, size / 500);
  return [
    xmlDeclaration,
    `<svg xmlns="http://www.w3.org/2000/svg"${paper} viewBox="${view.join(' ')}">`,
    `<title>${escapeXml(name)}</title>`,
    `<desc>Coordinates are in ${escapeXml(unit)}, from the point (${origin.join(', ')}), with y up.</desc>`,
    `<g transform="scale(1 -1)" fill="none" stroke="black" stroke-width="${pen}" stroke-linecap="round" stroke-linejoin="round">`,
    ...chains.map((chain) => path(chain, origin)),
    '</g>',
    '</svg>\n',
  ].join('\n');
}
