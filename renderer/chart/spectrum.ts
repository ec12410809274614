/** The amplitude spectrum of a history, whose steps need not be equal. */
import type { Point } from '../viewport/bounds.ts';

/** The samples are padded with zeros to at least so many times their number, which resolves the top of a peak. */
const padding = 4;
const leastSamples = 8;

/** In place, for a length that is a power of two (Cooley and Tukey, 1965). */
function transform(real: Float64Array, imaginary: Float64Array): void {
  const { length } = real;
  for (let at = 1, mirrored = 0; at < length; at++) {
    let bit = length >> 1;
    for (; mirrored & bit; bit >>= 1) mirrored ^= bit;
    mirrored ^= bit;
    if (at < mirrored)
      for (const part of [real, imaginary]) [part[at], part[mirrored]] = [part[mirrored], part[at]];
  }
  for (let half = 1; half < length; half *= 2) {
    for (let k = 0; k < half; k++) {
      const cos = Math.cos((Math.PI * k) / half);
      const sin = -Math.sin((Math.PI * k) / half);
      for (let even = k, odd = k + half; even < length; even += 2 * half, odd += 2 * half) {
        const x = cos * real[odd] - sin * imaginary[odd];
        const y = cos * imaginary[odd] + sin * real[odd];
        real[odd] = real[even] - x;
        imaginary[odd] = imaginary[even] - y;
        real[even] += x;
        imaginary[even] += y;
      }
    }
  }
}

/**
 * Frequencies in cycles per unit of time, up to that of Nyquist, and the amplitude of a sine at each. The mean is taken
 * out, and the window is Hann's. Empty if the history is too short.
 */
export function spectrumOf(history: Point[]): Point[] {
  const known = history.filter(([, value]) => Number.isFinite(value));
  const count = known.length;
  if (count < leastSamples) return [];
  const [first, step] = [known[0][0], (known[count - 1][0] - known[0][0]) / (count - 1)];
  let next = 1;
  const samples = known.map((_, n) => {
    const time = first + n * step;
    while (next < count - 1 && known[next][0] < time) next++;
    const [[from, before], [to, after]] = [known[next - 1], known[next]];
    return before + ((after - before) * (time - from)) / (to - from);
  });
  const weights = samples.map((_, n) => Math.sin((Math.PI * n) / (count - 1)) ** 2);
  const total = (count - 1) / 2;
  const mean = samples.reduce((sum, value, n) => sum + weights[n] * value, 0) / total;
  const length = 2 ** Math.ceil(Math.log2(padding * count));
  const [real, imaginary] = [new Float64Array(length), new Float64Array(length)];
  real.set(samples.map((value, n) => weights[n] * (value - mean)));
  transform(real, imaginary);
  return Array.from({ length: length / 2 + 1 }, (_, k) => [
    k / (length * step),
    (2 * Math.hypot(real[k], imaginary[k])) / total,
  ]);
}

/** The top of the parabola through the highest point of a spectrum and its neighbours. */
export function peakOf(spectrum: Point[]): Point | undefined {
  const top = spectrum.reduce((best, [, amplitude], k) => (amplitude > spectrum[best][1] ? k : best), 0);
  if (top === 0 || top === spectrum.length - 1) return undefined;
  const [[lower, a], [frequency, b], [, c]] = spectrum.slice(top - 1, top + 2);
  const shift = (a - c) / (2 * (a - 2 * b + c));
  return [frequency + shift * (frequency - lower), b - ((a - c) * shift) / 4];
}
