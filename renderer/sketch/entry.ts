/** Coordinates as they are typed. */
import { InputError } from '../../solver/errors.ts';
import type { Point } from '../../solver/geometry/point.ts';
import { readNumber } from '../forms/values.ts';
import { shifted } from './figures.ts';

export type Entry = { point: Point } | { length: number };

/** `x, y`, `@dx, dy` and `length < degrees` give a point, the last two from `anchor`. One number is a length or radius. */
export function readEntry(typed: string, anchor: Point | undefined): Entry {
  const text = typed.trim().replace(/^\((.*)\)$/, '$1');
  const polar = text.includes('<');
  const parts = text
    .replace(/^(@|r\s*=?)/i, '')
    .trim()
    .split(polar ? /\s*<\s*/ : /\s*[,;]\s*|\s+/);
  const [first, second, ...more] = parts.map(readNumber);
  if (first !== undefined && parts.length === 1) return { length: first };
  if (first === undefined || second === undefined || more.length > 0 || /^r/i.test(text))
    throw new InputError('Type a point as 2, 1 or @2, 1 or 2 < 30, or one number for a length or radius.');
  if (!polar && !text.startsWith('@')) return { point: [first, second] };
  if (!anchor) throw new InputError('There is no point to measure from yet. Type x, y.');
  const angle = (second * Math.PI) / 180;
  const point = shifted(anchor, polar ? [first * Math.cos(angle), first * Math.sin(angle)] : [first, second]);
  if (!point.every(Number.isFinite))
    throw new InputError('That point is too far away. Type smaller numbers.');
  return { point };
}
