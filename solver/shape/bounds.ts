/** How far a chain reaches along the axes. */
import type { Outline } from '../geometry/outline.ts';
import { isForward, pieceOf } from '../geometry/piece.ts';
import type { Point } from '../geometry/point.ts';
import { greatestAt } from '../geometry/search.ts';
import type { Path } from './path.ts';

export interface ChainPlace {
  /** Of the side in the chain. */
  readonly position: number;
  readonly s: number;
}

export const pointOn = ({ pieces }: Outline, chain: Path, { position, s }: ChainPlace): Point =>
  pieces[pieceOf(chain.sides[position])].point(s);

/** In order along the chain, with no bend between two. */
export function samplesOf({ traces }: Outline, chain: Path): (ChainPlace & { point: Point })[] {
  return chain.sides.flatMap((side, position) => {
    const trace = traces[pieceOf(side)];
    const ends = trace.map(({ to, end }) => ({ position, s: to, point: end }));
    const samples = [{ position, s: trace[0].from, point: trace[0].start }, ...ends];
    return isForward(side) ? samples : samples.reverse();
  });
}

/** The least and the greatest coordinate along an axis, each with the fraction of the chain at which it is. */
export function reachOf(outline: Outline, chain: Path, axis: number): { value: number; fraction: number }[] {
  const bySide = Map.groupBy(samplesOf(outline, chain), ({ position }) => position);
  return [-1, 1].map((sign) =>
    [...bySide]
      .map(([position, samples]) => {
        const coordinate = (s: number): number => pointOn(outline, chain, { position, s })[axis];
        const s = greatestAt(
          samples.map((sample) => sample.s),
          (own) => sign * coordinate(own),
        );
        return { value: coordinate(s), fraction: chain.fractionAt(position, s) };
      })
      .reduce((a, b) => (sign * b.value > sign * a.value ? b : a)),
  );
}
