/** How the heights of stretched elements grow away from a wall or from the middle of a wake. */
import { clamp } from '../geometry/point.ts';
import { SIZES } from './airfoil-sizes.ts';
import { STEEPEST_GROWTH } from './cost.ts';

/** However coarse the mesh, a layer is at most this much higher than the one below it. */
const STEEPEST_RATIO = 2.5;
/** Over the length of the elements: the most for the first layer, and where the layers end. */
const FIRST_ASPECT = 0.6;
const LAST_ASPECT = 0.85;

/** A thinner layer would be lost in the rounding of its coordinates. */
const THINNEST = 1e-9;

/** The layers at one place. */
export interface Stack {
  readonly first: number;
  /** At this distance the elements are no longer stretched. */
  readonly top: number;
  /** Of the layer that starts at a distance. */
  height(distance: number): number;
}

export class LayerHeights {
  private readonly reynolds: number;
  private readonly turbulent: boolean;
  private readonly fineness: number;

  constructor(reynolds: number, turbulent: boolean, fineness: number) {
    this.reynolds = reynolds;
    this.turbulent = turbulent;
    this.fineness = fineness;
  }

  /** At the chord fraction x, where the elements are `length` long. */
  onWall(x: number, length: number): Stack {
    return this.stack(this.firstOnWall(x), SIZES.layers.outer, length);
  }

  /** At a distance `behind` the trailing edge, which is the `share` of the way to the end of the block. */
  inWake(behind: number, share: number, length: number): Stack {
    const { layers, wake } = SIZES;
    const first =
      this.firstOnWall(1) + (wake.firstGrowth * behind) / this.fineness + FIRST_ASPECT * length * share ** 2;
    return this.stack(first, layers.outer + wake.outerGrowth * behind, length);
  }

  private firstOnWall(x: number): number {
    const { yPlus, laminar, stagnation } = SIZES.layers;
    const { reynolds } = this;
    // A laminar layer grows as sqrt(x / Re) from its thickness at the stagnation point.
    const viscous = laminar * Math.sqrt((stagnation + (1 - stagnation) * clamp(x, 0, 1)) / reynolds);
    // The friction velocity is sqrt(cf / 2), with the flat plate's cf = 0.026 Re^(-1/7).
    const wallUnit = 1 / (reynolds * Math.sqrt(0.013 / reynolds ** (1 / 7)));
    return Math.min(viscous, this.turbulent ? yPlus * wallUnit : Infinity) / this.fineness;
  }

  private stack(wanted: number, outerWanted: number, length: number): Stack {
    const { layers } = SIZES;
    const first = clamp(wanted, THINNEST, FIRST_ASPECT * length);
    const outer = Math.max(first, outerWanted / this.fineness);
    const growth = Math.min((layers.ratio - 1) / this.fineness, STEEPEST_RATIO - 1);
    const outerGrowth = Math.min(layers.outerGrowth / this.fineness, STEEPEST_GROWTH);
    const last = LAST_ASPECT * length;
    return {
      first,
      top: Math.max(first, (last - first) / growth, (last - outer) / outerGrowth),
      height: (distance) => Math.min(first + growth * distance, outer + outerGrowth * distance),
    };
  }
}
