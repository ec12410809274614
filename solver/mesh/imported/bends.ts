/** The smooth curve that a chain of straight edges stands for, from the circles through three vertices in a row. */
import { cross, dot, norm, plus, scaled, unit, type Triple } from '../../geometry/triple.ts';
import { angleBetween, chordOf, FLAT, type Nodes } from './space.ts';

/** By its two vertices. */
export type Edge = readonly number[];

/** A vertex is a kink if it turns by this much, and so many times more tightly than its neighbours do. */
const KINK = { turn: Math.PI / 180, contrast: 6 };
/** An edge that is this many times as long as each of its neighbours is a straight stretch between two curves. */
const LONG = 4;

interface Turn {
  readonly neighbours: readonly number[];
  readonly angle: number;
  readonly curvature: number;
}

/** The vertices that the curves pass through smoothly, with their two neighbours. All others are corners. */
export function smoothVertices(mesh: Nodes, edges: readonly Edge[], sharp: number): Map<number, Turn> {
  const ends = edges.flatMap(([a, b]) => [
    [a, b],
    [b, a],
  ]);
  const turns = new Map<number, Turn>();
  for (const [vertex, own] of Map.groupBy(ends, ([from]) => from)) {
    if (own.length !== 2) continue;
    const [before, after] = own.map(([, to]) => to);
    const angle = angleBetween(chordOf(mesh, before, vertex), chordOf(mesh, vertex, after));
    const curvature = (2 * Math.sin(angle)) / norm(chordOf(mesh, before, after));
    if (angle <= sharp) turns.set(vertex, { neighbours: [before, after], angle, curvature });
  }
  const isFlat = (vertex: number): boolean => (turns.get(vertex)?.angle ?? Infinity) < FLAT;
  const isLong = (a: number, b: number): boolean =>
    [a, b].every((end) =>
      turns
        .get(end)
        ?.neighbours.some((next) => LONG * norm(chordOf(mesh, end, next)) < norm(chordOf(mesh, a, b))),
    );
  return new Map(
    turns.entries().filter(([vertex, { neighbours, angle, curvature }]) => {
      const around = Math.max(...neighbours.map((next) => turns.get(next)?.curvature ?? 0));
      const kink = angle > KINK.turn && curvature > KINK.contrast * around;
      return angle < FLAT || !(kink || neighbours.some((next) => isFlat(next) || isLong(vertex, next)));
    }),
  );
}

/** How far a circular arc is from the middle of its chord, if it leaves the chord at an angle with this sine. */
export const sagitta = (length: number, sine: number): number =>
  (length * sine) / (2 + 2 * Math.sqrt(Math.max(0, 1 - sine ** 2)));

/**
 * For each edge that bends, the offset of its middle. The curvatures at its ends are averaged as by the monotonized
 * central limiter (van Leer, 1977), so circles come out exact and nothing rings.
 */
export function chainBends(mesh: Nodes, edges: readonly Edge[], sharp: number): (Triple | undefined)[] {
  const smooth = smoothVertices(mesh, edges, sharp);
  /** Away from the centre of the circle through an edge and the next vertex beyond `from`; as long as its curvature. */
  const pulls = (from: number, to: number): Triple[] => {
    const turn = smooth.get(from);
    if (!turn) return [];
    const along = unit(chordOf(mesh, from, to));
    const before = turn.neighbours[turn.neighbours[0] === to ? 1 : 0];
    const outward = cross(along, cross(chordOf(mesh, before, from), along));
    return [turn.angle < FLAT ? [0, 0, 0] : scaled(unit(outward), turn.curvature)];
  };
  return edges.map(([a, b]) => {
    const [first, second = first] = [...pulls(a, b), ...pulls(b, a)];
    if (!first || dot(first, second) <= 0) return undefined;
    const sum = plus(first, second);
    const curvature = Math.min(norm(sum) / 2, 2 * norm(first), 2 * norm(second));
    const length = norm(chordOf(mesh, a, b));
    return scaled(unit(sum), sagitta(length, Math.min((curvature * length) / 2, Math.sin(sharp))));
  });
}
