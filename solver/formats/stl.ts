/** Binary STL. */
import { InputError } from '../errors.ts';
import { dot, minus, norm, scaled, type Triple } from '../geometry/triple.ts';
import { areaOf } from './space.ts';
import type { Triangles } from './triangles.ts';

const headerBytes = 80;
const triangleBytes = 50;

/** The error and the volume are those of the triangles as they are stored, in single precision. */
export function writeStl(
  { triangles, chordError }: Triangles,
  unit: string,
): { content: Uint8Array; fittingError: number; volume: number } {
  const bytes = Buffer.alloc(headerBytes + 4 + triangleBytes * triangles.length);
  // A header that starts with "solid" is taken for the text format.
  bytes.write(`Swage, unit: ${unit.replace(/\p{Cc}/gu, ' ')}`, 0, headerBytes);
  const [[origin]] = triangles;
  let [count, rounding, volume, exactVolume] = [0, 0, 0, 0];
  for (const exact of triangles) {
    // Adding zero turns -0 into 0, for readers that match vertices by their bytes.
    const stored = exact.map(([x, y, z]): Triple => [
      Math.fround(x) + 0,
      Math.fround(y) + 0,
      Math.fround(z) + 0,
    ]);
    const area = areaOf(stored);
    rounding = Math.max(rounding, ...stored.map((point, i) => norm(minus(point, exact[i]))));
    volume += dot(minus(stored[0], origin), area) / 6;
    exactVolume += dot(minus(exact[0], origin), areaOf(exact)) / 6;
    // On an axis two vertices coincide, and the neighbours meet without this triangle.
    if (stored.some((point, i) => norm(minus(point, stored[(i + 1) % 3])) === 0)) continue;
    const start = headerBytes + 4 + triangleBytes * count++;
    [scaled(area, 1 / (norm(area) || 1)), ...stored]
      .flat()
      .forEach((value, i) => bytes.writeFloatLE(value, start + 4 * i));
  }
  if (!(Math.abs(volume / exactVolume - 1) < 0.01)) {
    throw new InputError(
      'The seven digits of STL cannot hold this design, so far from the origin. Export it as .step, or move it to the origin.',
    );
  }
  bytes.writeUInt32LE(count, headerBytes);
  return {
    content: bytes.subarray(0, headerBytes + 4 + triangleBytes * count),
    fittingError: chordError + rounding,
    volume,
  };
}
