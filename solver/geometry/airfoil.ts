/** A section in its far field. */
import { ArcLength } from './arc-length.ts';
import type { CurveSettings } from './curve.ts';
import { buildOutline, type Outline } from './outline.ts';
import type { Point } from './point.ts';
import type { Section, Station } from './section.ts';

export const AIRFOIL = 'airfoil';
export const FAR_FIELD = 'farfield';

export class Airfoil {
  /** As it was given, with any gap. */
  readonly given: Section;
  /** As it is meshed. It has the same parameter. */
  readonly section: Section;
  /**
   * Curve 0 is the surface in Selig order. A blunt trailing edge has its base as curve 1, from the lower corner to
   * the upper. The far field comes last.
   */
  readonly outline: Outline;
  readonly fluidPoint: Point;
  readonly #lengths: ArcLength;

  /** `sharp` closes any gap at the trailing edge. */
  constructor(given: Section, radius: number, sharp: boolean) {
    this.given = given;
    const { surface, corners, gap } = (this.section = sharp ? given.closed() : given);
    this.#lengths = new ArcLength(surface);
    this.fluidPoint = [0.5, 0.75 * radius];
    const curves: CurveSettings[] = [
      { name: AIRFOIL, smooth: surface, ends: [corners.upper, corners.lower] },
      ...(gap > 0 ? [{ name: AIRFOIL, line: [corners.lower, corners.upper] }] : []),
      { name: FAR_FIELD, circle: { center: [0.5, 0], radius } },
    ];
    this.outline = buildOutline({ curves, regions: [{ name: 'fluid', at: this.fluidPoint }] });
  }

  /** The side and starting chord fraction at the arc-length fraction s of curve 0. */
  station(s: number): Station {
    if (s <= 0 || s >= 1) return { side: s <= 0 ? 'upper' : 'lower', x: 1 };
    return this.section.station(this.#lengths.parameterAt(s));
  }

  /** The arc-length fraction of curve 0 at the section's own parameter. */
  fractionAt(t: number): number {
    return this.#lengths.fractionAt(t);
  }
}
