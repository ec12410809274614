import { describe, expect, it, onTestFinished } from 'vitest';
import { CaseGeometry } from '../../solver/case/geometry.ts';
import { assembleProduct, assembleRows } from '../../solver/discretization/assembly.ts';
import { findFacets } from '../../solver/discretization/cells.ts';
import { Discretization } from '../../solver/discretization/discretization.ts';
import { thickness, trailingEdgeAngle } from '../../solver/discretization/sums/section.ts';
import { sumTarget } from '../../solver/discretization/sums/sum.ts';
import { matrix } from '../../solver/linalg/dense.ts';
import { heat } from '../../solver/physics/heat.ts';
import { one } from '../../solver/symbolic/scalar.ts';
import { datFile, halfThickness } from '../airfoil-samples.ts';

const meshOf = (section) =>
  new CaseGeometry(
    {
      geometry: { kind: 'airfoil', farField: 2, ...section },
      physics: { kind: 'heat' },
      files: { blunt: datFile({ open: true, camber: 0 }) },
    },
    { turbulent: false, mach: 0.3, alpha: 0, order: 2 },
    () => {},
  ).mesh();
const meshes = {
  sharp: meshOf({ naca: '0012' }),
  blunt: meshOf({ file: 'blunt' }),
  cambered: meshOf({ naca: '4412' }),
};
const makers = {
  greatest: (target, facets) => thickness(target, facets, undefined),
  station: (target, facets) => thickness(target, facets, 0.7),
  angle: trailingEdgeAngle,
};

/** The sum and its derivative as each point (x, y) moves by `amount` times `motion`. */
function measure(mesh, make, motion = () => [0, 0]) {
  const equations = heat(2, () => ({ conductivity: () => one, source: () => one }), new Map());
  const discretization = new Discretization(mesh, equations, {
    axisymmetric: false,
    moving: true,
    parameters: [],
    patches: [],
    spots: [],
    pins: [],
  });
  onTestFinished(() => discretization[Symbol.dispose]());
  const { arena, space, frame } = discretization;
  const sum = make(
    sumTarget(discretization, 0),
    findFacets(mesh).filter(({ boundary }) => boundary === 'airfoil'),
  );
  const [values, total, rate] = [arena.f64(frame.valueCount), arena.f64(1), matrix(1, 1, arena)];
  const direction = matrix(mesh.nodes.length, 1, arena);
  direction.values.set(mesh.nodes.map((_, i) => motion(mesh.nodes[i & ~1], mesh.nodes[i | 1])[i & 1]));
  return (amount = 0, follow = true) => {
    values.set(
      mesh.nodes.map((value, i) => value + amount * direction.values[i]),
      space.coordinateStart,
    );
    if (follow) sum.follow(values);
    assembleRows(sum.terms, values, total);
    assembleProduct(
      sum.terms,
      values,
      { matrix: direction, first: space.coordinateStart, parts: ['design'] },
      rate,
    );
    return { value: total[0], rate: rate.values[0] };
  };
}

const greatest = (depth) => Math.max(...Array.from({ length: 20001 }, (_, i) => depth(i / 20000)));
const wave = (x, y) => [0.3 * x * (1 - x) + y * x, y * Math.sin(5 * x) + 0.1 * x * x];

describe.each([
  ['sharp', -0.1036],
  ['blunt', -0.1015],
])('a %s NACA 0012', (name, last) => {
  const depth = (x) => 2 * halfThickness(x, 0.12, last);

  it('has the thickness of its formula', () => {
    expect(measure(meshes[name], makers.greatest)().value).toBeCloseTo(greatest(depth), 5);
    for (const x of [0.02, 0.5, 0.9, 1]) {
      expect(measure(meshes[name], (target, facets) => thickness(target, facets, x))().value).toBeCloseTo(
        depth(x),
        4,
      );
    }
  });

  it('has its trailing-edge angle', () => {
    const slope = 0.6 * (0.2969 / 2 - 0.126 - 2 * 0.3516 + 3 * 0.2843 + 4 * last);
    const { value } = measure(meshes[name], makers.angle)();
    // The blunt one is a spline through 81 points, with no curvature of its own at the ends.
    expect(Math.abs(value + (360 * Math.atan(slope)) / Math.PI)).toBeLessThan(name === 'sharp' ? 0.01 : 0.15);
  });

  it('follows the thickest place far along the chord', () => {
    const at = measure(meshes[name], makers.greatest, (x, y) => [0, y * x * x]);
    for (const amount of [1, 4]) {
      expect(at(amount).value).toBeCloseTo(
        greatest((x) => depth(x) * (1 + amount * x * x)),
        4,
      );
    }
  });
});

describe.each(Object.keys(makers))('%s', (name) => {
  it('has exact derivatives wherever the places fall among the nodes', () => {
    const at = measure(meshes.cambered, makers[name], wave);
    for (let amount = -0.3; amount < 0.3; amount += 0.013) {
      const difference = (at(amount + 1e-6).value - at(amount - 1e-6).value) / 2e-6;
      expect(Math.abs(difference / at(amount).rate - 1)).toBeLessThan(1e-6);
    }
  });

  it('stays accurate to second order on the facets that it had', () => {
    const at = measure(meshes.cambered, makers[name], wave);
    for (let amount = 0; amount < 0.5; amount += 0.03) {
      for (const step of [0.1, 0.01, 0.001]) {
        at(amount);
        expect(Math.abs(at(amount + step, false).value - at(amount + step).value)).toBeLessThan(
          0.05 * step ** 2,
        );
      }
    }
  });
});

it('finds the greatest thickness at a corner, and moves with it', () => {
  const wedge = {
    ...meshes.blunt,
    nodes: meshes.blunt.nodes.map((value, i, all) =>
      i & 1 ? value + Math.sign(value) * 0.5 * all[i - 1] : value,
    ),
  };
  const { value, rate } = measure(wedge, makers.greatest, (x, y) => [x, 2 * y])();
  expect([value, rate]).toEqual([expect.closeTo(1.00252, 9), expect.closeTo(2.00504, 9)]);
});
