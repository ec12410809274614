import { describe, expect, test } from 'vitest';
import { meshOutline } from '../../solver/mesh/mesher.ts';
import { BoundaryShape } from '../../solver/shape/boundary-shape.ts';
import {
  apart,
  arc,
  areaOf,
  box,
  circle,
  largest,
  line,
  nodeAt,
  outlineOf,
  polygon,
  refusal,
} from './outlines.ts';

const spline = (on, count, more = {}) => ({ kind: 'bspline', on, count, ...more });
const slide = { ends: 'slide' };

const rest = line('rest', [0, 1], [0, 0], [2, 0], [2, 1]);
const channel = outlineOf(
  [line('lid', [0, 1], [0.5, 1]), line('lid', [2, 1], [0.5, 1]), rest, line('gate', [1.5, 0], [1.5, 1])],
  [1, 0.5],
  [1.8, 0.5],
);
const disc = outlineOf([circle('rim', [0, 0], 1), line('chord', [0.6, 0.8], [0.6, -0.8])], [0, 0], [0.8, 0]);
const quarter = outlineOf(
  [arc('hole', [1, 0], [0.6, 0.8], [0, 1]), line('mirror', [1, 0], [2, 0], [3, 0], [3, 3], [0, 3], [0, 1])],
  [2, 2],
);
const nozzle = outlineOf(
  [line('mouth', [1, -1], [1, 1]), line('wall', [1, 1], [0.2, 0.2], [0.2, -0.2], [1, -1])],
  [0.5, 0],
);
const square = outlineOf(
  [line('top', [0, 1], [1, 1]), line('side', [1, 0], [1, 1]), line('rest', [0, 1], [0, 0], [1, 0])],
  [0.5, 0.5],
);

/** Each facet node's place before and after. */
function moves(outline, entries, variables) {
  const mesh = meshOutline(outline, { size: 0.2 });
  const motion = new BoundaryShape(outline, entries).on(mesh);
  const positions = motion.positions(Float64Array.from(variables));
  return Array.from(motion.nodes, (node, i) => ({
    from: nodeAt(mesh.nodes, node),
    to: nodeAt(positions, i),
  }));
}

const worstMiss = (pairs, expected) => largest(pairs.map(({ from, to }) => apart(to, expected(...from))));

const deformedArea = (outline, entries, variables, region?) =>
  areaOf(
    meshOutline(new BoundaryShape(outline, entries).deformed(Float64Array.from(variables)), { size: 0.1 }),
    region,
  );

describe('displacements', () => {
  test('bezier uses Bernstein polynomials along the chained curves, and an inner border follows', () => {
    const lift = (s) => 0.3 * 3 * s * (1 - s) ** 2 - 0.1 * 3 * s * s * (1 - s);
    const pairs = moves(channel, [{ kind: 'bezier', on: 'lid', count: 2, direction: [0, 5] }], [0.3, -0.1]);
    expect(worstMiss(pairs, (x, y) => [x, y + y * lift(x / 2)])).toBeLessThan(1e-14);
  });

  test('a clamped spline reproduces a parabola from its blossom', () => {
    // With knots 0 0 0 0 1/3 2/3 1 1 1 1, s (1 - s) has the control values 0, 1/9, 7/27, 7/27, 1/9, 0.
    const pairs = moves(channel, [spline('lid', 4)], [1 / 9, 7 / 27, 7 / 27, 1 / 9]);
    expect(worstMiss(pairs, (x, y) => [x, y + y * (x / 2) * (1 - x / 2)])).toBeLessThan(1e-14);
  });

  test('a periodic spline peaks at 2/3, and xy lists x first', () => {
    const [start] = moves(disc, [spline('rim', 4, { direction: 'xy' })], [0.3, 0, 0, 0, 0, 0.6, 0, 0]).filter(
      ({ from }) => from[0] === 1,
    );
    expect(apart(start.to, [1.2, 0.1])).toBeLessThan(1e-14);
  });

  test.each([1, 2, 5])('%i equal normal coefficients offset a boundary out of the mesh', (count) => {
    const equal = Array(count).fill(0.1);
    expect(deformedArea(disc, [spline('rim', count)], equal)).toBeCloseTo(1.21 * Math.PI, 5);
    expect(deformedArea(quarter, [spline('hole', count, slide)], equal)).toBeCloseTo(
      9 - (0.81 * Math.PI) / 4,
      5,
    );
  });

  test('the corners of a polyline are mitred', () => {
    expect(deformedArea(outlineOf([box], [1, 0.5]), [spline('wall', 3)], [0.1, 0.1, 0.1])).toBeCloseTo(
      2.2 * 1.2,
      12,
    );
  });

  test('an inner border moves to its right, sliding along the walls it ends on', () => {
    expect(deformedArea(channel, [spline('gate', 2, slide)], [0.2, 0.2], 1)).toBeCloseTo(0.3, 12);
  });

  test('ends slide along oblique walls', () => {
    const mouth = moves(nozzle, [spline('mouth', 4, slide)], [0.5, 0.5, 0.5, 0.5]).filter(
      ({ from }) => from[0] === 1,
    );
    expect(worstMiss(mouth, (_, y) => [1.5, 1.5 * y])).toBeLessThan(1e-14);
  });

  test('a curved neighbour keeps its shape', () => {
    const rim = moves(disc, [spline('chord', 3, slide)], [0.3, 0, -0.1]).filter(
      ({ from }) => Math.hypot(...from) > 1 - 1e-9,
    );
    expect(largest(rim.map(({ to }) => Math.abs(Math.hypot(...to) - 1)))).toBeLessThan(1e-14);
    expect(largest(rim.map(({ from, to }) => apart(from, to)))).toBeGreaterThan(0.3);
  });

  test('adjoining boundaries slide along each other', () => {
    const pairs = moves(square, [spline('top', 1, slide), spline('side', 1, slide)], [0.2, 0.5]);
    expect(worstMiss(pairs, (x, y) => [1.5 * x, 1.2 * y])).toBeLessThan(1e-14);
  });
});

describe.each([
  ['a follower', channel, [{ kind: 'bezier', on: 'lid', count: 3 }], true, ['lid', 'gate']],
  ['straight neighbours', quarter, [spline('hole', 6, slide)], true, ['hole']],
  [
    'a curved neighbour',
    disc,
    [spline('chord', 4, slide), spline('chord', 2, { ...slide, direction: 'xy' })],
    false,
    ['rim', 'chord'],
  ],
  [
    'a moving neighbour',
    disc,
    [spline('rim', 5), spline('chord', 3, { ...slide, direction: [1, 0.2] })],
    false,
    ['rim', 'chord'],
  ],
])('with %s', (_, outline, entries, linear, moved) => {
  const shape = new BoundaryShape(outline, entries);
  const design = shape.spans.map((span, i) => 0.2 * span * Math.sin(1 + 2 * i));
  const mesh = meshOutline(shape.deformed(design), { size: 0.2 });
  const motion = shape.on(mesh);

  test('the design reproduces the mesh made for it', () => {
    const positions = motion.positions(design);
    expect(
      largest(Array.from(motion.nodes, (node, i) => apart(nodeAt(mesh.nodes, node), nodeAt(positions, i)))),
    ).toBeLessThan(1e-14);
    expect(motion.linear).toBe(linear);
    expect([...shape.movedBoundaries]).toEqual(moved);
  });

  test('the derivatives match central differences', () => {
    const derivatives = motion.derivatives(design);
    design.forEach((value, column) => {
      const [above, below] = [1e-5, -1e-5].map((step) => motion.positions(design.with(column, value + step)));
      const errors = above.map((x, row) =>
        Math.abs((x - below[row]) / 2e-5 - derivatives[row * shape.count + column]),
      );
      expect(largest(errors)).toBeLessThan(1e-8);
    });
  });
});

test('nodes slip along a straight neighbour up to its next true corner', () => {
  const mesh = meshOutline(quarter, { size: 0.2 });
  const { nodes, sliding } = new BoundaryShape(quarter, [spline('hole', 4, slide)]).on(mesh);
  const inside = ([x, y]) => x * y === 0 && x + y > 1 && x + y < 3;
  expect(sliding.map(({ node }) => node)).toEqual(
    [...nodes].filter((node) => inside(nodeAt(mesh.nodes, node))),
  );
  expect(
    sliding.every(({ node, tangent }) => Math.abs(tangent[mesh.nodes[2 * node] === 0 ? 1 : 0]) === 1),
  ).toBe(true);
});

test('bounds and spans', () => {
  const shape = new BoundaryShape(channel, [
    spline('lid', 1, { bounds: [-0.1, 0.3], direction: 'xy' }),
    spline('lid', 1),
  ]);
  expect([...shape.lower, ...shape.upper]).toEqual([-0.1, -0.1, -Infinity, 0.3, 0.3, Infinity]);
  expect([...shape.spans]).toEqual([0.2, 0.2, 0.5]);
});

describe('errors', () => {
  const holes = outlineOf(
    [box, circle('hole', [0.5, 0.5], 0.1), polygon('hole', [1, 0.2], [1.5, 0.2], [1.5, 0.7])],
    [0.1, 0.1],
  );
  test.each([
    [channel, spline('lip', 3), 'on', /Did you mean "lid"/],
    [holes, spline('hole', 3), 'on', /separate pieces.*\(1, 0.2\)/],
    [channel, spline('lid', 3, { direction: [0, 0] }), 'direction', /not zero/],
    [channel, spline('lid', 3, { ...slide, direction: [1, 0] }), 'ends', /\(0, 1\) cannot slide/],
  ])('%#', (outline, entry, key, message) => {
    const error = refusal(() => new BoundaryShape(outline, [entry]));
    expect(error.message).toMatch(message);
    expect(error.path).toEqual(['design', 'shape', 0, key]);
  });

  test.each([
    [0.5, /cross at/],
    [2, /passed through/],
  ])('a hole moved up by %d', (lift, message) => {
    const outline = outlineOf([box, circle('hole', [1, 0.5], 0.1)], [0.1, 0.1]);
    const shape = new BoundaryShape(outline, [spline('hole', 1, { direction: [0, 1] })]);
    expect(refusal(() => shape.deformed(Float64Array.of(lift))).message).toMatch(message);
  });
});
