/** A smooth maximum is a sum that a few cells decide, so it takes a sample of its own. */
import { assembleRows } from '../discretization/assembly.ts';
import { range } from '../discretization/simplex.ts';
import type { Term } from '../discretization/term.ts';
import type { Arena } from '../linalg/heap.ts';
import { drawSample } from './calibration.ts';
import { onCells } from './sample.ts';

/**
 * A peaked term on about `count` cells, drawn by their shares at these values; any other term as it is. The highest
 * cell is at most e^`contrast` times as likely as the lowest, so that a sample can watch those that may rise.
 */
export function nearPeak(
  arena: Arena,
  term: Term,
  values: Float64Array,
  count: number,
  contrast = Infinity,
): Term {
  const { cells } = term;
  if (!term.peaked || cells.count <= count) return term;
  const shares = arena.f64(cells.count, false);
  assembleRows([{ ...term, cells: { ...cells, rows: arena.copyI32(range(cells.count)) } }], values, shares);
  const logarithms = shares.map((share) => Math.log(share + 1e-300));
  const [low, high] = [Math.min, Math.max].map((pick) => logarithms.reduce((a, b) => pick(a, b)));
  const power = Math.min(1, contrast / (high - low));
  const { elements, weights } = drawSample(
    logarithms.map((each) => Math.exp(power * (each - high))),
    count,
  );
  return onCells(
    arena,
    term,
    elements,
    weights.map((weight, i) => weight * cells.weights[elements[i]]),
  );
}
