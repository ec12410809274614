/** From values to colours. The legend and the picture both take theirs from here. */
import { hcl } from 'd3-color';
import { interpolateRdBu, interpolateViridis, schemeObservable10 } from 'd3-scale-chromatic';
import { formatTick, roundStep } from '../text/numbers.ts';

export interface ColourScale {
  /** The values at the ends of the colour map. */
  low: number;
  high: number;
  /** The field's own extremes. */
  least: number;
  most: number;
  diverging: boolean;
}

const tailFraction = 0.02;
const quantileSamples = 20_000;
/** A field counts as signed if its lesser side reaches this fraction of its greater. */
const signedFraction = 0.2;

export function colourScale(values: Float64Array, robust: boolean): ColourScale {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return { low: 0, high: 1, least: NaN, most: NaN, diverging: false };
  const least = finite.reduce((a, b) => Math.min(a, b));
  const most = finite.reduce((a, b) => Math.max(a, b));

  const stride = Math.ceil(finite.length / quantileSamples);
  const sample = finite.filter((_, node) => node % stride === 0).sort();
  const tail = Math.floor(tailFraction * sample.length);
  const [lower, upper] = [sample[tail], sample[sample.length - 1 - tail]];
  // Only a long tail is cut: a smooth field keeps its true extremes.
  const isLong = (length: number): boolean => robust && upper > lower && length > (upper - lower) / 2;
  const [low, high] = [isLong(lower - least) ? lower : least, isLong(most - upper) ? upper : most];

  const reach = Math.max(-low, high);
  if (Math.min(-low, high) > signedFraction * reach) {
    return { low: -reach, high: reach, least, most, diverging: true };
  }
  // Rounding errors on a uniform field are not spread over the whole map.
  const padding = high - low > 1e-11 * reach ? 0 : reach / 100 || 1;
  return { low: low - padding, high: high + padding, least, most, diverging: false };
}

/** A CSS colour, at a fraction of the way from `low` to `high`. */
export const colourAt = (diverging: boolean, fraction: number): string =>
  diverging ? interpolateRdBu(1 - fraction) : interpolateViridis(fraction);

/** Once the scheme has run out, hues follow each other by the golden angle. */
export const boundaryColour = (position: number): string =>
  schemeObservable10[position] ?? hcl(137.5 * position, 50, 55 + 12 * (position % 3)).formatHex();

/** Round values along the scale: at most six, and at least two. */
export function ticksOf({ low, high }: ColourScale): { fraction: number; label: string }[] {
  const step = roundStep((high - low) / 2.2);
  const first = Math.ceil(low / step - 1e-6);
  return Array.from({ length: Math.floor(high / step + 1e-6) - first + 1 }, (_, position) => {
    const value = (first + position) * step;
    return { fraction: (value - low) / (high - low), label: formatTick(value, step) };
  });
}
