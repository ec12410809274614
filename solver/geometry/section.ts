/** An airfoil section: one smooth surface in Selig order, with a chord of about 1 along x. */
import { between, clamp, cross, distance, minus, plus, type Point } from './point.ts';
import type { ParametricCurve } from './polynomial.ts';
import { bisect, greatestAt } from './search.ts';

export type Side = 'upper' | 'lower';

/** A place on a section. x runs from 0 at the foremost point to 1 at the side's own trailing edge. */
export interface Station {
  readonly side: Side;
  readonly x: number;
}

/** From 0 to 1, closer together toward both ends. */
export const cosineSpacing = (intervals: number): number[] =>
  Array.from({ length: intervals + 1 }, (_, i) => Math.sin((Math.PI * i) / (2 * intervals)) ** 2);

export class Section {
  /** From the upper trailing edge over the nose to the lower one. */
  readonly surface: ParametricCurve;
  /** The parameters of the foremost point and of the two ends. */
  readonly nose: number;
  readonly ends: Readonly<Record<Side, number>>;
  readonly leadingEdge: Point;
  /** The very same point if the trailing edge is sharp. */
  readonly corners: Readonly<Record<Side, Point>>;
  readonly gap: number;

  constructor(surface: ParametricCurve) {
    const { breaks } = surface;
    this.surface = surface;
    const xs = breaks.map((t) => surface.point(t)[0]);
    const foremost = clamp(xs.indexOf(Math.min(...xs)), 1, breaks.length - 2);
    this.nose = bisect(breaks[foremost - 1], breaks[foremost + 1], (t) => surface.velocity(t)[0] < 0);
    this.leadingEdge = surface.point(this.nose);
    this.ends = { upper: breaks[0], lower: breaks[breaks.length - 1] };
    const [upper, lower] = [surface.point(this.ends.upper), surface.point(this.ends.lower)];
    this.corners = { upper, lower: distance(upper, lower) < 1e-12 ? upper : lower };
    this.gap = distance(upper, this.corners.lower);
  }

  station(t: number): Station {
    const side = t <= this.nose ? 'upper' : 'lower';
    return { side, x: clamp((this.surface.point(t)[0] - this.leadingEdge[0]) / this.chordOf(side), 0, 1) };
  }

  parameterAt({ side, x }: Station): number {
    if (x <= 0 || x >= 1) return x <= 0 ? this.nose : this.ends[side];
    return this.#crossing(side, this.leadingEdge[0] + x * this.chordOf(side));
  }

  /** Along x, from the foremost point to a side's end. */
  chordOf(side: Side): number {
    return this.corners[side][0] - this.leadingEdge[0];
  }

  /** Vertically, at a coordinate x. */
  thicknessAt(x: number): number {
    return (
      this.surface.point(this.#crossing('upper', x))[1] - this.surface.point(this.#crossing('lower', x))[1]
    );
  }

  /** Coordinates x at which both sides exist, from nose to tail. */
  span(intervals: number): number[] {
    const chord = Math.min(this.chordOf('upper'), this.chordOf('lower'));
    return cosineSpacing(intervals).map((fraction) => this.leadingEdge[0] + fraction * chord);
  }

  /** The greatest. */
  thickness(): number {
    return this.thicknessAt(greatestAt(this.span(40), (x) => this.thicknessAt(x)));
  }

  /** Half the integral of r × dr, by Simpson's rule, and along the base. */
  area(): number {
    const { breaks, point, velocity } = this.surface;
    const swept = (t: number): number => cross(point(t), velocity(t));
    const parts = Math.ceil(2000 / breaks.length);
    let sum = cross(this.corners.lower, this.corners.upper);
    for (let i = 1; i < breaks.length; i++) {
      const step = (breaks[i] - breaks[i - 1]) / parts;
      for (let part = 0; part < parts; part++) {
        const t = breaks[i - 1] + part * step;
        sum += (step / 6) * (swept(t) + 4 * swept(t + step / 2) + swept(t + step));
      }
    }
    return sum / 2;
  }

  /**
   * With a sharp trailing edge in the middle of the base, and the same parameter. Each side moves by the cube of
   * the distance behind mid-chord, so its curvature stays continuous. A flared tail is closed over less.
   */
  closed(): Section {
    if (this.gap === 0) return this;
    const stations = this.span(60).slice(30, -1);
    let closed = this.#closedBehind(0.5);
    for (const start of [0.75, 0.9, 0.97]) {
      if (stations.every((x) => closed.thicknessAt(x) > 0)) break;
      closed = this.#closedBehind(start);
    }
    return closed;
  }

  #closedBehind(start: number): Section {
    const { surface, corners } = this;
    const middle = between(corners.upper, corners.lower, 0.5);
    const blend = (t: number): { shift: Point; part: number; rate: number } => {
      const { side, x } = this.station(t);
      const part = Math.max(0, (x - start) / (1 - start));
      return { shift: minus(middle, corners[side]), part, rate: 1 / ((1 - start) * this.chordOf(side)) };
    };
    return new Section({
      breaks: surface.breaks,
      point(t) {
        const { shift, part } = blend(t);
        return plus(surface.point(t), shift, part ** 3);
      },
      velocity(t) {
        const { shift, part, rate } = blend(t);
        const velocity = surface.velocity(t);
        return plus(velocity, shift, 3 * part ** 2 * rate * velocity[0]);
      },
    });
  }

  #crossing(side: Side, x: number): number {
    return bisect(this.nose, this.ends[side], (t) => this.surface.point(t)[0] < x);
  }
}
