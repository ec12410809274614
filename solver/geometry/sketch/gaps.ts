/** Joins loose ends to what lies near them, so that straight strokes keep their direction. */
import { between, cross, distance, dot, formatLength, minus, plus, type Point } from '../point.ts';
import { footFinder } from './meetings.ts';
import {
  around,
  type Cut,
  headingAt,
  indexed,
  isLoose,
  type Joint,
  otherEnd,
  type Sketch,
  spanOf,
} from './sketch.ts';
import { footOn } from './stroke.ts';

/** Where the line through a loose end meets that through `point`, if that is within `reach` of both. */
function ahead(joint: Joint, point: Point, heading: Point, reach: number): Point | undefined {
  const own = headingAt(joint.edges[0], joint);
  const meeting = plus(joint.point, own, cross(minus(point, joint.point), heading) / cross(own, heading));
  return Math.max(distance(meeting, joint.point), distance(meeting, point)) <= reach ? meeting : undefined;
}

function meetingPoint(a: Joint, b: Joint): Point {
  const corner = ahead(a, b.point, headingAt(b.edges[0], b), 3 * distance(a.point, b.point));
  const straight = [a, b].find(({ edges }) => edges[0].stroke.kind === 'line');
  if (corner || !straight) return corner ?? between(a.point, b.point, 0.5);
  const heading = headingAt(straight.edges[0], straight);
  const offset = minus((straight === a ? b : a).point, straight.point);
  return plus(straight.point, heading, dot(offset, heading) / dot(heading, heading));
}

/** A curve that runs past the point is shortened, not bent. */
function moveEnd(joint: Joint, point: Point): void {
  const [edge] = joint.edges;
  const [end, { stroke, range }] = [edge.joints.indexOf(joint), edge];
  const t = footOn(stroke, point);
  const part = (t - range[end]) / (range[1 - end] - range[end]);
  if (part > 0 && part < 0.5) range[end] = t;
  [joint.point, edge.mended] = [point, true];
}

function reportGap(sketch: Sketch, joint: Joint, other: string, gap: number): void {
  sketch.report(
    'gaps',
    `A gap of ${formatLength(gap)} at ${sketch.place(joint.point)}, between ${joint.edges[0].stroke.label} and ${other}, was closed.`,
  );
}

/** The joints that lie a short way back along the chain from a loose end. */
function behind(end: Joint, reach: number): Joint[] {
  const joints = [end];
  for (let [edge, length] = [end.edges[0], 0]; (length += spanOf(edge)) <= reach;) {
    const next = otherEnd(edge, joints[joints.length - 1]);
    joints.push(next);
    if (next.edges.length !== 2) break;
    edge = next.edges[Number(next.edges[0] === edge)];
  }
  return joints;
}

/** The nearest pairs come first. */
function joinEnds(sketch: Sketch, toLoose: boolean): void {
  const joints = sketch.joints();
  const search = indexed(
    joints.filter((joint) => isLoose(joint) === toLoose),
    around,
  );
  const pairs = joints.filter(isLoose).flatMap((joint) => {
    const near = search(around(joint, sketch.gap))
      .map((other) => ({ joint, other, gap: distance(joint.point, other.point) }))
      .filter(({ other, gap }) => other !== joint && gap <= sketch.gap)
      .sort((a, b) => a.gap - b.gap)
      .slice(0, 8);
    const own = near.length > 0 ? behind(joint, 2 * sketch.gap) : [];
    // An end that sticks out a little from a junction is trimmed later.
    return own.some(({ edges }) => edges.length > 2) ? [] : near.filter(({ other }) => !own.includes(other));
  });
  for (const { joint, other, gap } of pairs.sort((a, b) => a.gap - b.gap)) {
    if (!isLoose(joint) || isLoose(other) !== toLoose || other.edges.length === 0) continue;
    reportGap(sketch, joint, other.edges[0].stroke.label, gap);
    if (toLoose) moveEnd(other, meetingPoint(joint, other));
    moveEnd(joint, other.point);
    sketch.merge(joint, other);
  }
}

function joinToCurves(sketch: Sketch): void {
  const loose = sketch.joints().filter(isLoose);
  if (loose.length === 0) return;
  const feetOf = footFinder(sketch, sketch.gap);
  const cuts = loose.flatMap((joint): (Cut & { point: Point })[] => {
    const [foot] = feetOf(joint);
    if (!foot || behind(joint, 2 * sketch.gap).length > 1) return [];
    const {
      edge,
      chord: { curve },
    } = foot;
    reportGap(sketch, joint, edge.stroke.label, foot.gap);
    const meeting = ahead(joint, curve.point(foot.t), curve.velocity(foot.t), 3 * foot.gap);
    const t = meeting ? footOn(curve, meeting) : foot.t;
    return [{ edge, t, joint, point: curve.point(t) }];
  });
  for (const { joint, point } of cuts) moveEnd(joint, point);
  sketch.cut(cuts.filter(({ t, edge: { range } }) => t > range[0] && t < range[1]));
}

export function closeGaps(sketch: Sketch): void {
  joinEnds(sketch, true);
  joinEnds(sketch, false);
  joinToCurves(sketch);
  sketch.weld();
}
