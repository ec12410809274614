/** The tools of the sketcher, and what those that draw make of their points. */
import { distance, plus, type Point } from '../../solver/geometry/point.ts';
import { boundsOf, tidy, type Figure } from './figures.ts';

export interface Tool {
  readonly title: string;
  readonly key: string;
  /** What it asks for, by the number of points given so far. The last goes on. */
  readonly prompts: readonly string[];
  /** How many points make the shape, if that is fixed. */
  readonly count?: number;
  /** With the stems of their names. */
  draw?(points: readonly Point[], closed: boolean): Figure[];
}

const through =
  (kind: Figure['kind']) =>
  (points: readonly Point[], closed: boolean): Figure[] => [
    { kind, name: kind, points: [...points], closed },
  ];

function rectangle(points: readonly Point[]): Figure[] {
  const [low, high] = boundsOf(points);
  const corners: Point[] = [low, [high[0], low[1]], high, [low[0], high[1]]];
  return ['bottom', 'right', 'top', 'left'].map((name, i) => ({
    kind: 'line',
    name,
    points: [corners[i], corners[(i + 1) % 4]],
  }));
}

const onward = ['First point', 'Next point', 'Next point; Enter ends', 'Next point; Enter ends, C closes'];

const all = {
  select: { title: 'Select', key: 'V', prompts: ['Click or drag a point or curve'] },
  line: { title: 'Line', key: 'L', prompts: onward, draw: through('line') },
  rectangle: {
    title: 'Rectangle',
    key: 'R',
    prompts: ['First corner', 'Opposite corner'],
    count: 2,
    draw: rectangle,
  },
  arc: {
    title: 'Arc',
    key: 'A',
    prompts: ['Start', 'End', 'A point on the way, or the radius'],
    count: 3,
    draw: ([start, end, via]) =>
      via ? through('arc')([start, via, end], false) : through('line')([start, end], false),
  },
  circle: {
    title: 'Circle',
    key: 'C',
    prompts: ['Centre', 'A point on it, or the radius'],
    count: 2,
    draw: ([centre, rim]) =>
      through('circle')([centre, plus(centre, [tidy(distance(centre, rim)), 0])], false),
  },
  spline: { title: 'Spline', key: 'S', prompts: onward, draw: through('spline') },
  insert: { title: 'Insert point', key: 'I', prompts: ['A place on a line or spline'] },
  split: { title: 'Split', key: 'X', prompts: ['A place on a curve, or a crossing'] },
  region: { title: 'Fill', key: 'G', prompts: ['An area to fill or to empty'] },
} satisfies Record<string, Tool>;

export type ToolName = keyof typeof all;
export const tools: Record<ToolName, Tool> = all;
export const toolNames = Object.keys(tools) as ToolName[];

/** The stems as they are if none is taken, and otherwise all with the same number after them. */
export function freeNames(stems: readonly string[], taken: ReadonlySet<string | undefined>): string[] {
  for (let number = 1; ; number++) {
    const names = stems.map((stem) => (number > 1 ? `${stem}${number}` : stem));
    if (!names.some((name) => taken.has(name))) return names;
  }
}
