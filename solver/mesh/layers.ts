/** A C-shaped block of stretched triangles round an airfoil and along its wake. */
import { NONE, type Border } from '../geometry/outline.ts';
import { between, distance, minus, plus, turn, type Point } from '../geometry/point.ts';
import { FLUID, type Section } from './airfoil-sizes.ts';
import type { Draft } from './draft.ts';
import type { LayerHeights, Stack } from './layer-heights.ts';
import { fractionAt } from './quadratic.ts';
import { march, marchInward, placeSteps, stepsIn } from './spacing.ts';
import type { WakeStation } from './wake.ts';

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

/** The most that the block's height changes per unit distance. */
const STEEPEST_RIM = 0.5;
/** The share of their distance by which two columns may draw together over their height. */
const MOST_CONVERGENCE = 0.5;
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

/** The least values, at or above the given ones, that fall by at most `limits[i]` from i to i + 1. */
function limitFall(values: readonly number[], limits: readonly number[]): number[] {
  const raised = [...values];
  limits.forEach((limit, i) => (raised[i + 1] = Math.max(raised[i + 1], raised[i] - limit)));
  return raised;
}

const negated = (values: readonly number[]): number[] => values.map((value) => -value);

/** The greatest values, at or below the given ones, that fall by at most `limits[i]` from i to i + 1. */
const limitFallFromBelow = (values: readonly number[], limits: readonly number[]): number[] =>
  negated(limitFall(negated(values).reverse(), limits.toReversed())).reverse();

/** The height and direction of each column: square to the path of their feet, except that they must not cross. */
function standColumns(feet: readonly Point[], stacks: readonly Stack[]): { top: number; direction: Point }[] {
  const chords = feet.slice(1).map((foot, i) => minus(foot, feet[i]));
  const lengths = chords.map((chord) => Math.hypot(...chord));
  const slopes = lengths.map((length) => STEEPEST_RIM * length);
  const rising = negated(limitFall(negated(stacks.map(({ top }) => top)), slopes));
  const tops = limitFallFromBelow(rising, slopes);

  let outward = Math.atan2(-chords[0][0], chords[0][1]);
  const normals = feet.map((_, i) => {
    if (i === 0 || i === chords.length) return outward;
    const bend = turn(chords[i - 1], chords[i]);
    outward += bend;
    return outward - (bend * lengths[i]) / (lengths[i - 1] + lengths[i]);
  });
  const limits = lengths.map((length, i) => (MOST_CONVERGENCE * length) / Math.max(tops[i], tops[i + 1]));
  const [above, below] = [limitFall(normals, limits), limitFallFromBelow(normals, limits)];
  return tops.map((top, i) => {
    const angle = (above[i] + below[i]) / 2;
    return { top, direction: [Math.cos(angle), Math.sin(angle)] };
  });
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

/** Adds the block and the facets of the section, whose surface has vertices at `fractions`. */
export function addBlock(
  draft: Draft,
  { surface, base }: Section,
  fractions: readonly number[],
  wake: readonly WakeStation[],
  heights: LayerHeights,
): Block {
  const { upper, lower } = addCore(draft, base, wake);
  const inner = fractions.slice(1, -1).map((s) => draft.addNode(surface.point(s)));
  const wall = [upper[0], ...inner, lower[0]];
  addFacets(draft, surface, fractions, wall);

  const onWall = inner.map((node, i) => {
    const [before, point, after] = [wall[i], node, wall[i + 2]].map((each) => draft.point(each));
    return heights.onWall(point[0], (distance(before, point) + distance(point, after)) / 2);
  });
  const inWake = wake.map(({ stack }) => stack);
  const stacks = [...inWake.toReversed(), ...onWall, ...inWake];
  const feet = [...upper.toReversed(), ...inner, ...lower];
  const points = feet.map((foot) => draft.point(foot));
  const columns = standColumns(points, stacks).map(({ top, direction }, i): Column => {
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
