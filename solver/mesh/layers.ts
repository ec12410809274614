/** A C-shaped block of stretched triangles round an airfoil and along its wake. */
import { NONE, type Border } from '../geometry/outline.ts';
import { between, distance, minus, plus, type Point } from '../geometry/point.ts';
import { FLUID } from './airfoil-sizes.ts';
import { standColumns } from './columns.ts';
import type { Draft } from './draft.ts';
import type { LayerHeights, Stack } from './layer-heights.ts';
import { fractionAt } from './quadratic.ts';
import { march, marchInward, placeSteps, stepsIn } from './spacing.ts';
import type { WakeStation } from './wake.ts';
import type { Wall } from './wall.ts';

/** Vertices on one line across the layers, with ascending offsets along it. */
interface Column {
  readonly nodes: readonly number[];
  readonly offsets: readonly number[];
}

export interface Block {
  /** The vertices that the columns stand on: up the wake, round the section and down the wake again. */
  readonly feet: readonly number[];
  /** The vertices round the block, counter-clockwise. */
  readonly rim: readonly number[];
}

/** The layers that stretch or shrink to end a column at its height. */
const FITTED_LAYERS = 3;
/** Behind a base, the most for the height of an element over its length. */
const TALLEST_IN_CORE = 1.5;

/** Puts the edges between `nodes` on a piece, where they have these `fractions`, and makes them facets. */
export function addFacets(
  draft: Draft,
  piece: Border,
  fractions: readonly number[],
  nodes: readonly number[],
): void {
  const { boundary, curve } = piece;
  for (let i = 1; i < nodes.length; i++) {
    const middle = fractionAt({ piece, from: fractions[i - 1], to: fractions[i] }, 0.5);
    draft.middle(nodes[i - 1], nodes[i], () => piece.point(middle));
    const [start, end] = piece.left === NONE ? [i, i - 1] : [i - 1, i];
    const parameters = [fractions[start], fractions[end], middle];
    draft.addFacet({ start: nodes[start], end: nodes[end], boundary, curve, parameters });
  }
}

/**
 * Joins two columns by triangles. Looking along them, `left` is on the left. Every edge from one to the other gets
 * the same `bulge`, which shifts the strip as a whole and so keeps its elements valid however thin they are.
 */
function zip(draft: Draft, left: Column, right: Column, leftFirst: boolean, bulge: Point): void {
  const next = ({ offsets }: Column, i: number): number =>
    i + 1 < offsets.length ? offsets[i] + offsets[i + 1] : Infinity;
  for (let i = 0, j = 0; i + j < left.nodes.length + right.nodes.length - 2;) {
    const [a, b] = [left.nodes[i], right.nodes[j]];
    const climbsLeft = next(left, i) === next(right, j) ? leftFirst : next(left, i) < next(right, j);
    const apex = climbsLeft ? left.nodes[++i] : right.nodes[++j];
    const across = climbsLeft ? b : a;
    draft.middle(across, apex, () => plus(draft.halfway(across, apex), bulge));
    draft.addTriangle(a, b, apex, FLUID);
  }
}

function layerOffsets({ height }: Stack, top: number): number[] {
  const tally = march(0, top, height);
  const layers = Math.max(1, Math.round(stepsIn(tally)));
  return placeSteps(tally, layers, Math.max(Math.min(1, layers - 1), layers - FITTED_LAYERS));
}

/** The fractions of the way from the lower line of the wake to the upper one, closer together toward both. */
function coreOffsets({ upper, lower, length, stack }: WakeStation): number[] {
  const width = distance(lower, upper);
  const tally = marchInward(
    0,
    1,
    (place) => Math.min(stack.height(Math.min(place, 1 - place) * width), TALLEST_IN_CORE * length) / width,
  );
  const layers = Math.max(1, Math.round(stepsIn(tally)));
  const kept = Math.floor(layers / 3);
  return placeSteps(tally, layers, kept, kept);
}

/** Fills the wake behind a base, up to where its two lines meet. Returns the vertices on those lines. */
function addCore(
  draft: Draft,
  base: Border | undefined,
  wake: readonly WakeStation[],
): Record<'upper' | 'lower', number[]> {
  const columns = wake.map((station, i): Column => {
    const { upper, lower } = station;
    if (upper === lower) return { nodes: [draft.addNode(upper)], offsets: [0.5] };
    const offsets = coreOffsets(station);
    const wall = i === 0 ? base : undefined;
    const inner = offsets.slice(1, -1).map((s) => wall?.point(s) ?? between(lower, upper, s));
    return { nodes: [lower, ...inner, upper].map((point) => draft.addNode(point)), offsets };
  });
  if (base) addFacets(draft, base, columns[0].offsets, columns[0].nodes);
  for (let i = 1; i < columns.length; i++) zip(draft, columns[i - 1], columns[i], true, [0, 0]);
  return {
    upper: columns.map(({ nodes }) => nodes[nodes.length - 1]),
    lower: columns.map(({ nodes }) => nodes[0]),
  };
}

/** Adds the block and the facets of the section. */
export function addBlock(
  draft: Draft,
  { parts, points: vertices, base }: Wall,
  wake: readonly WakeStation[],
  heights: LayerHeights,
): Block {
  const { upper, lower } = addCore(draft, base, wake);
  const inner = vertices.slice(1, -1).map((point) => draft.addNode(point));
  const wall = [upper[0], ...inner, lower[0]];
  let first = 0;
  for (const { piece, fractions } of parts) {
    addFacets(draft, piece, fractions, wall.slice(first, first + fractions.length));
    first += fractions.length - 1;
  }

  const onWall = inner.map((_, i) => {
    const [before, point, after] = vertices.slice(i, i + 3);
    return heights.onWall(point[0], (distance(before, point) + distance(point, after)) / 2);
  });
  const inWake = wake.map(({ stack }) => stack);
  const stacks = [...inWake.toReversed(), ...onWall, ...inWake];
  const feet = [...upper.toReversed(), ...inner, ...lower];
  const points = feet.map((foot) => draft.point(foot));
  const columns = standColumns(
    points,
    stacks.map(({ top }) => top),
  ).map(({ top, direction }, i): Column => {
    const offsets = layerOffsets(stacks[i], top);
    const above = offsets.slice(1).map((offset) => draft.addNode(plus(points[i], direction, offset)));
    return { nodes: [feet[i], ...above], offsets };
  });
  for (let i = 1; i < feet.length; i++) {
    const bulge = minus(draft.point(draft.middle(feet[i - 1], feet[i])), draft.halfway(feet[i - 1], feet[i]));
    zip(draft, columns[i], columns[i - 1], i < feet.length / 2, bulge);
  }

  const tops = columns.slice(1, -1).map(({ nodes }) => nodes[nodes.length - 1]);
  const closing = columns[columns.length - 1].nodes.slice(1).reverse();
  return { feet, rim: [...columns[0].nodes, ...tops, ...closing] };
}
