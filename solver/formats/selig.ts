import type { Point } from '../geometry/point.ts';

const column = (value: number): string => (Math.abs(value) < 5e-11 ? 0 : value).toFixed(10).padStart(14);

/** Programs take a first line that starts with a number for a point, and one with # or ! for a comment. */
export function writeSelig(name: string, points: readonly Point[]): string {
  const line = name.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  const title = /^\p{L}/u.test(line) ? line : `Airfoil ${line}`.trim();
  return `${title}\n${points.map((point) => `${point.map(column).join('')}\n`).join('')}`;
}
