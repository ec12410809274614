/** An airfoil section: one smooth surface in Selig order, with a chord of about 1 along x. */
import { between, clamp, cross, distance, minus, plus, scaled, type Point } from './point.ts';
import type { ParametricCurve } from './polynomial.ts';
import { bisect, greatestAt } from './search.ts';

export type Side = 'upper' | 'lower';

/** A place on a section. x runs from 0 at the foremost point to 1 at the side's own trailing edge. */
export interface Station {
  readonly side: Side;
  readonly x: number;
}

/** In radians. Sides that enclose less with the end of the tail count as touching. */
const LEAST_WEDGE = 1e-3;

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

  /** In Selig order, with so many intervals on each side. */
  cosineParameters(intervals: number): number[] {
    const inner = cosineSpacing(intervals).slice(1, -1);
    const [upper, lower] = (['upper', 'lower'] as const).map((side) => [
      ...inner.map((x) => this.#crossing(side, this.leadingEdge[0] + x * this.chordOf(side))),
      this.ends[side],
    ]);
    return [...upper.reverse(), this.nose, ...lower];
  }

  /** Along x, from the foremost point to a side's end. */
  chordOf(side: Side): number {
    return this.corners[side][0] - this.leadingEdge[0];
  }

  /** The y of a side at a coordinate x. */
  heightAt(side: Side, x: number): number {
    return this.surface.point(this.#crossing(side, x))[1];
  }

  thicknessAt(x: number): number {
    return this.heightAt('upper', x) - this.heightAt('lower', x);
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
   * With a sharp trailing edge and the same parameter. The edge is in the middle of an upright base, and at the rear
   * of a slanted one. The change grows with the cube of the distance behind mid-chord, so curvature stays
   * continuous. A flared tail, which that would pinch, is closed over a shorter length.
   */
  closed(): Section {
    if (this.gap === 0) return this;
    const { upper, lower } = this.corners;
    const [, y] = between(upper, lower, (1 + (lower[0] - upper[0]) / this.gap) / 2);
    const edge: Point = [Math.max(upper[0], lower[0]), y];
    const closedOver = (length: number): Section =>
      this.#displaced(length, (side, part) => {
        const shift = minus(edge, this.corners[side]);
        return [scaled(shift, part ** 3), scaled(shift, 3 * part ** 2)];
      });
    const length = [0.5, 0.25, 0.1, 0.03].find((own) => closedOver(own).#pinches().length === 0);
    return closedOver(length ?? 0.5).parted();
  }

  /** With a thin wedge between sides that touch or cross ahead of the trailing edge; itself if they do not. */
  parted(): Section {
    const pinches = this.#pinches();
    if (pinches.length === 0) return this;
    const length = clamp(5 * pinches[0].ahead, 0.02, 0.9);
    const bump = (part: number): number => length * (1 - part) * part ** 3;
    const height = Math.max(
      ...pinches.map(
        ({ ahead, thickness }) => (4 * LEAST_WEDGE * ahead - thickness) / bump(1 - ahead / length),
      ),
    );
    return this.#displaced(length, (side, part) => {
      const half = side === 'upper' ? height / 2 : -height / 2;
      return [
        [0, half * bump(part)],
        [0, half * length * part ** 2 * (3 - 4 * part)],
      ];
    });
  }

  /** Places in the rear half that are too thin, by their distance ahead of the tail, the foremost first. */
  #pinches(): { ahead: number; thickness: number }[] {
    const stations = this.span(120);
    return stations
      .slice(60, -1)
      .map((x) => ({ ahead: stations[120] - x, thickness: this.thicknessAt(x) }))
      .filter(({ ahead, thickness }) => thickness < LEAST_WEDGE * ahead);
  }

  /** `change` gives the shift and its derivative, as `part` goes from 0 to 1 over the last `length` of the chord. */
  #displaced(length: number, change: (side: Side, part: number) => readonly [Point, Point]): Section {
    const { surface } = this;
    const changeAt = (t: number): { shift: Point; rate: Point } => {
      const { side, x } = this.station(t);
      const [shift, slope] = change(side, Math.max(0, 1 - (1 - x) / length));
      return { shift, rate: scaled(slope, 1 / (length * this.chordOf(side))) };
    };
    return new Section({
      breaks: surface.breaks,
      point: (t) => plus(surface.point(t), changeAt(t).shift),
      velocity(t) {
        const velocity = surface.velocity(t);
        return plus(velocity, changeAt(t).rate, velocity[0]);
      },
    });
  }

  #crossing(side: Side, x: number): number {
    return bisect(this.nose, this.ends[side], (t) => this.surface.point(t)[0] < x);
  }
}
