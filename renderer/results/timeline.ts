/** Places on the timeline of a run, and how playback moves along it. */
import type { Moment, Timeline } from '../../main/workspace/api.ts';
import { formatNumber } from '../text/numbers.ts';

/** At a speed of 1 a run plays in about so long, but no slower than the least rate. */
const playSeconds = 8;
const leastFramesPerSecond = 4;

export const formatTime = (time: number): string => `t = ${formatNumber(time, 5)}`;

/** With a frame that has just been stored. Undefined if one before it is missing. */
export function extended(
  timeline: Timeline | undefined,
  frame: number,
  added: Moment[],
): Timeline | undefined {
  const { frames = [], moments = [] } = (frame > 0 && timeline) || {};
  if (frame !== frames.length) return frame < frames.length ? timeline : undefined;
  const { step, time } = added[added.length - 1];
  return { frames: [...frames, { step, time }], moments: moments.concat(added) };
}

export const nearestFrame = ({ frames }: Timeline, time: number): number =>
  frames.reduce(
    (best, frame, at) => (Math.abs(frame.time - time) < Math.abs(frames[best].time - time) ? at : best),
    0,
  );

/** `position` counts frames, with a fraction. It stops at `count`, and a loop shows the last frame before the first. */
export function played(position: number, seconds: number, count: number, loop: boolean): number {
  const next = position + seconds * Math.max(leastFramesPerSecond, count / playSeconds);
  if (next < count) return next;
  return position < count - 1 ? count - 1 : loop ? 0 : count;
}
