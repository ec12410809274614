/** The displacement of every point of an outline as a function of the design variables. */
import type { CasePath } from '../errors.ts';
import type { Airfoil } from '../geometry/airfoil.ts';
import type { Outline } from '../geometry/outline.ts';
import { isForward, opposite, pieceOf } from '../geometry/piece.ts';
import { dot, plus, scaled, type Point } from '../geometry/point.ts';
import { readEntry, variableCount, type Entry, type ShapeSettings } from './entry.ts';
import { startOf, withinPiece } from './path.ts';
import { findSlide, glide, type Slide } from './slide.ts';

/** Where a point is on the starting outline. */
export interface Place {
  readonly piece: number;
  readonly s: number;
}

/** One entry of the shape list, with its place among the variables. */
export interface Mover extends Entry {
  readonly firstVariable: number;
  /** Those of its ends, at the fractions 0 and 1, with what the coefficients alone would do there. */
  readonly ends: { slide: Slide; fraction: number; vectors: readonly Point[] }[];
}

/**
 * How one point moves: by `vectors` times the variables, by `shares` of the slid ends' own displacements, and
 * along its piece by `carries` times the distances slid. The last two have one number for each slide.
 */
export interface Influence {
  readonly place: Place;
  readonly vectors: Float64Array;
  readonly shares: Float64Array;
  readonly carries: Float64Array;
}

/** How far each slide has gone at one design, and where that puts its end. */
export interface Design {
  readonly variables: Float64Array;
  readonly slid: readonly { distance: number; shift: Point; tangent: Point }[];
}

/**
 * Each entry gives a field that is continuous over the whole outline, and the fields add up. At a sliding end the
 * entry's own displacement is exchanged for the slide's, by a correction that fades linearly along the chain.
 */
export class Displacement {
  readonly count: number;
  readonly movers: readonly Mover[];
  readonly slides: Slide[] = [];
  private readonly outline: Outline;
  /** The entry whose chain carries each slide's displacement, where several share the slide. */
  private readonly leaders = new Map<Slide, Mover>();

  constructor(outline: Outline, entries: readonly ShapeSettings[], airfoil?: Airfoil) {
    this.outline = outline;
    this.count = entries.reduce((sum, entry) => sum + variableCount(entry), 0);
    let firstVariable = 0;
    this.movers = entries.map((settings, index) => {
      const path = ['design', 'shape', settings.index ?? index];
      const mover = this.addMover(readEntry(outline, settings, airfoil, path), firstVariable, path);
      firstVariable += variableCount(settings);
      return mover;
    });
  }

  influence(place: Place): Influence {
    const influence = {
      place,
      vectors: new Float64Array(2 * this.count),
      shares: new Float64Array(this.slides.length),
      carries: Float64Array.from(this.slides, (slide) => this.carry(slide, place)),
    };
    const piece = this.outline.pieces[place.piece];
    for (const mover of this.movers) {
      const position = mover.chain.positionOf(place.piece);
      if (position >= 0) this.addChain(mover, position, place.s, 1, influence);
      else {
        const part = withinPiece(piece, place.s);
        this.addFollower(mover, piece.start, 1 - part, influence);
        this.addFollower(mover, piece.end, part, influence);
      }
    }
    return influence;
  }

  design(variables: Float64Array): Design {
    const slid = this.slides.map(({ side, rates }) => {
      const distance = rates.reduce((sum, rate, i) => sum + rate * variables[i], 0);
      return { distance, ...glide(this.outline, side, startOf(this.outline, side), distance) };
    });
    return { variables, slid };
  }

  shift(influence: Influence, design: Design): Point {
    const { vectors, shares } = influence;
    const { variables, slid } = design;
    let x = 0;
    let y = 0;
    for (let i = 0; i < this.count; i++) {
      x += vectors[i] * variables[i];
      y += vectors[this.count + i] * variables[i];
    }
    const along = plus([x, y], this.glide(influence, design).shift);
    return slid.reduce((sum, { shift }, slide) => plus(sum, shift, shares[slide]), along);
  }

  /** Writes the derivatives of the shift by each variable: those of x, then those of y. */
  differentiate(influence: Influence, design: Design, out: Float64Array): void {
    out.set(influence.vectors);
    const { tangent } = this.glide(influence, design);
    this.slides.forEach(({ rates }, slide) => {
      const [x, y] = plus(
        scaled(tangent, influence.carries[slide]),
        design.slid[slide].tangent,
        influence.shares[slide],
      );
      for (let i = 0; i < this.count; i++) {
        out[i] += x * rates[i];
        out[this.count + i] += y * rates[i];
      }
    });
  }

  private glide({ place, carries }: Influence, { slid }: Design): { shift: Point; tangent: Point } {
    if (carries.every((carry) => carry === 0)) return { shift: [0, 0], tangent: [0, 0] };
    const distance = slid.reduce((sum, slide, i) => sum + carries[i] * slide.distance, 0);
    return glide(this.outline, 2 * place.piece, place.s, distance);
  }

  private carry({ rails }: Slide, { piece, s }: Place): number {
    return rails.reduce((sum, { path, sense }) => {
      const position = path.positionOf(piece);
      if (position < 0) return sum;
      return sum + (isForward(path.sides[position]) ? sense : -sense) * (1 - path.fractionAt(position, s));
    }, 0);
  }

  private addMover(entry: Entry, firstVariable: number, path: CasePath): Mover {
    const { outline } = this;
    const { settings, chain, slides, directions } = entry;
    const mover: Mover = { ...entry, firstVariable, ends: [] };
    for (const fraction of slides ? [0, 1] : []) {
      const position = fraction * (chain.sides.length - 1);
      const side = fraction === 0 ? chain.sides[position] : opposite(chain.sides[position]);
      const vectors = directions(position, startOf(outline, side));
      const only = vectors.length === 1 ? vectors[0] : undefined;
      const found = findSlide(outline, chain, chain.joints[position + fraction], only, [...path, 'ends']);
      const slide = this.slides.find((known) => known.side === found.side) ?? {
        ...found,
        rates: new Float64Array(this.count),
      };
      if (!this.leaders.has(slide)) {
        this.leaders.set(slide, mover);
        this.slides.push(slide);
      }
      // With one direction, the end's motion along it is the coefficient. With two, the motion is projected.
      vectors.forEach((vector, group) => {
        const alignment = dot(vector, slide.tangent);
        const variable = firstVariable + group * settings.count + fraction * (settings.count - 1);
        slide.rates[variable] += only ? 1 / alignment : alignment;
      });
      mover.ends.push({ slide, fraction, vectors });
    }
    return mover;
  }

  private addChain(mover: Mover, position: number, s: number, weight: number, influence: Influence): void {
    const { count } = mover.settings;
    const add = (group: number, index: number, vector: Point, factor: number): void => {
      const variable = mover.firstVariable + group * count + index;
      influence.vectors[variable] += weight * factor * vector[0];
      influence.vectors[this.count + variable] += weight * factor * vector[1];
    };
    const fraction = mover.chain.fractionAt(position, s);
    const values = mover.basis(position, s);
    mover.directions(position, s).forEach((vector, group) => {
      for (let i = 0; i < count; i++) add(group, i, vector, values[i]);
    });
    for (const end of mover.ends) {
      const fading = 1 - Math.abs(fraction - end.fraction);
      end.vectors.forEach((vector, group) => add(group, end.fraction * (count - 1), vector, -fading));
      if (this.leaders.get(end.slide) === mover)
        influence.shares[this.slides.indexOf(end.slide)] += weight * fading;
    }
  }

  /** A piece that ends on a chain follows it there, unless that end stays or slides along the piece. */
  private addFollower(mover: Mover, joint: number, weight: number, influence: Influence): void {
    const { chain } = mover;
    const index = chain.joints.indexOf(joint);
    const isRail = ({ slide }: Mover['ends'][number]): boolean =>
      slide.joint === joint &&
      slide.rails.some(({ path }) => pieceOf(path.sides[0]) === influence.place.piece);
    if (index < 0 || mover.airfoil || mover.ends.some(isRail)) return;
    const position = Math.min(index, chain.sides.length - 1);
    const side = position === index ? chain.sides[position] : opposite(chain.sides[position]);
    this.addChain(mover, position, startOf(this.outline, side), weight, influence);
  }
}
