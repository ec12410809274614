/** The NACA four- and five-digit sections (Jacobs, Ward and Pinkerton, 1933; Jacobs and Pinkerton, 1935). */
import { InputError, type CasePath } from '../errors.ts';
import type { Point } from './point.ts';
import { cosineSpacing, Section } from './section.ts';

interface CamberLine {
  /** Where its two formulas meet. */
  readonly joint: number;
  /** The height and its first two derivatives. */
  at(x: number): readonly [number, number, number];
}

/** Of x^0.5, x, x², x³ and x⁴, for a thickness of 0.2. The last closes the trailing edge. */
const THICKNESS = [0.2969, -0.126, -0.3516, 0.2843, -0.1036];

/** By the second digit: the joint r, k1 and k2/k1, for a design lift of 0.3. */
const SIMPLE: Partial<Record<number, readonly number[]>> = {
  1: [0.058, 361.4, 0],
  2: [0.126, 51.64, 0],
  3: [0.2025, 15.957, 0],
  4: [0.29, 6.643, 0],
  5: [0.391, 3.23, 0],
};
const REFLEXED: typeof SIMPLE = {
  2: [0.13, 51.99, 0.000764],
  3: [0.217, 15.793, 0.00677],
  4: [0.318, 6.52, 0.0303],
  5: [0.441, 3.191, 0.1355],
};

const STRAIGHT: CamberLine = { joint: 0, at: () => [0, 0, 0] };

function parabolicCamber(height: number, joint: number): CamberLine {
  return {
    joint,
    at(x) {
      const bend = height / (x < joint ? joint : 1 - joint) ** 2;
      return [height - bend * (x - joint) ** 2, -2 * bend * (x - joint), -2 * bend];
    },
  };
}

function cubicCamber(lift: number, [joint, k1, ratio]: readonly number[]): CamberLine {
  const factor = ((lift / 0.3) * k1) / 6;
  const fall = ratio * (1 - joint) ** 3 + joint ** 3;
  return {
    joint,
    at(x) {
      const [weight, u] = [x < joint ? 1 : ratio, x - joint];
      return [
        factor * (weight * u ** 3 - fall * x + joint ** 3),
        factor * (3 * weight * u ** 2 - fall),
        factor * 6 * weight * u,
      ];
    },
  };
}

function camberOf(digits: string, refuse: (problem: string) => never): CamberLine {
  const [first, second, third] = [...digits].map(Number);
  if (digits.length === 4) {
    if (first === 0) return STRAIGHT;
    if (second === 0) refuse('has its greatest camber at the leading edge. Give a second digit from 1 to 9.');
    return parabolicCamber(first / 100, second / 10);
  }
  if (third > 1) {
    refuse(
      'is no five-digit section: the third digit is 0, or 1 for a reflexed one. For a 6-series section, give a coordinate "file".',
    );
  }
  if (first === 0) return STRAIGHT;
  const constants = (third === 0 ? SIMPLE : REFLEXED)[second];
  if (!constants) refuse(`has no published camber line. Give a second digit from ${third + 1} to 5.`);
  return cubicCamber(0.15 * first, constants);
}

/** The parameter u runs from -1 to 1, with x = u² on the camber line: the surface is smooth in it at the nose. */
export function nacaSection(name: string, path: CasePath): Section {
  const digits = /^\s*(?:naca)?[\s-]*(\d{4,5})\s*$/i.exec(name)?.[1];
  if (digits === undefined) {
    throw new InputError(
      `"${name}" is not four or five digits, such as "2412" or "23012". For other sections, give a coordinate "file".`,
      path,
    );
  }
  const refuse = (problem: string): never => {
    throw new InputError(`NACA ${digits} ${problem}`, path);
  };
  const camber = camberOf(digits, refuse);
  const thickness = Number(digits.slice(-2)) / 100;
  if (thickness === 0) refuse('has no thickness. Give it in the last two digits, in percent of the chord.');
  const [a0, a1, a2, a3, a4] = THICKNESS.map((coefficient) => 5 * thickness * coefficient);

  /** The distance above the camber line, and its derivative by u. */
  const offset = (u: number): Point => {
    const [x, sign] = [u * u, Math.sign(u)];
    return [
      -a0 * u - sign * x * (a1 + x * (a2 + x * (a3 + x * a4))),
      -a0 - sign * 2 * u * (a1 + x * (2 * a2 + x * (3 * a3 + x * 4 * a4))),
    ];
  };
  /** How fast the offset curve advances along the camber line, relative to that line. */
  const stretch = (u: number): number => {
    const [, slope, bend] = camber.at(u * u);
    return 1 - (offset(u)[0] * bend) / (1 + slope ** 2) ** 1.5;
  };
  const point = (u: number): Point => {
    if (Math.abs(u) === 1) return [1, 0];
    const [height, slope] = camber.at(u * u);
    const across = offset(u)[0] / Math.hypot(1, slope);
    return [u * u - across * slope, height + across];
  };
  const velocity = (u: number): Point => {
    const [, slope] = camber.at(u * u);
    const [along, across] = [2 * u * stretch(u), offset(u)[1] / Math.hypot(1, slope)];
    return [along - across * slope, along * slope + across];
  };

  const joint = Math.sqrt(camber.joint);
  const regular = cosineSpacing(40).map(Math.sqrt);
  const half = [...regular.filter((u) => Math.abs(u - joint) > 1e-3), joint].sort((a, b) => a - b);
  if (half.some((u) => stretch(u - 1e-9) <= 0)) {
    refuse(
      'is too thick for the bend of its camber line: the lower side folds. Give less camber or thickness.',
    );
  }
  const upper = half.slice(1).map((u) => -u);
  return new Section({ breaks: [...upper.reverse(), ...half], point, velocity });
}
