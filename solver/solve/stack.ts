/**
 * Several systems on one design as a single one, such as the operating points of a case. Its values are all their
 * unknowns, then all their data; its sums are theirs, one system after another.
 */
import type { Directions } from '../discretization/assembly.ts';
import type { Term } from '../discretization/term.ts';
import { matrix, type Matrix } from '../linalg/dense.ts';
import type { Arena } from '../linalg/heap.ts';
import type { ModelParts } from './full-model.ts';
import type { UnknownLayout } from './layout.ts';
import type { DesignMap, SystemTerms } from './system.ts';

export interface Stack extends ModelParts {
  /** One system's values, out of those of the stack. They hold until the next call for it. */
  valuesOf(values: Float64Array, system: number): Float64Array;
}

const total = (counts: readonly number[]): number => counts.reduce((sum, count) => sum + count, 0);
const startsOf = (counts: readonly number[], first = 0): number[] =>
  counts.map((_, i) => first + total(counts.slice(0, i)));

function stackedDesign(
  arena: Arena,
  maps: readonly DesignMap[],
  unknowns: number,
  lengths: number[],
): DesignMap {
  const starts = startsOf(lengths);
  const data = arena.f64(total(lengths));
  let derivative: Matrix | undefined;
  let last: { own: Directions[]; all: Directions } | undefined;
  return {
    variables: maps[0].variables,
    admits: (variables) => maps[0].admits(variables),
    data(variables) {
      maps.forEach((map, i) => data.set(map.data(variables), starts[i]));
      return data;
    },
    directions(variables) {
      const own = maps.map((map) => map.directions(variables));
      if (!last || own.some((each, i) => each !== last?.own[i])) {
        const all = (derivative ??= matrix(data.length, variables.length, arena));
        own.forEach((each, i) => all.values.set(each.matrix.values, starts[i] * all.columns));
        const parts = [...new Set(own.flatMap((each) => each.parts))];
        last = { own, all: { matrix: all, first: unknowns, parts } };
      }
      return last.all;
    },
    pullBack: (variables, weights) =>
      maps
        .map((map, i) => map.pullBack(variables, weights.subarray(starts[i], starts[i] + lengths[i])))
        .reduce((sum, own) => sum.map((slope, j) => slope + own[j])),
  };
}

export function stack(arena: Arena, systems: readonly ModelParts[]): Stack {
  if (systems.length === 1) return { ...systems[0], valuesOf: (values) => values };
  const all = systems.map(({ terms }) => terms);
  const lengths = all.map(({ unknowns, valueCount }) => valueCount - unknowns);
  const unknowns = total(all.map((terms) => terms.unknowns));
  const valueCount = unknowns + total(lengths);
  const [stateStarts, dataStarts] = [
    startsOf(all.map((terms) => terms.unknowns)),
    startsOf(lengths, unknowns),
  ];
  const positionOf =
    (i: number) =>
    (own: number): number =>
      own < all[i].unknowns ? stateStarts[i] + own : dataStarts[i] + own - all[i].unknowns;

  const originals = new Map<Term, { term: Term; system: number }>();
  const renumber = (
    pick: (terms: SystemTerms) => readonly Term[] | undefined,
    rowStarts?: number[],
  ): Term[] =>
    all.flatMap((terms, system) =>
      (pick(terms) ?? []).map((term) => {
        const rows = arena.copyI32(
          term.cells.rows.map(rowStarts ? (row) => row + rowStarts[system] : positionOf(system)),
        );
        const columns = arena.copyI32(term.cells.columns.map(positionOf(system)));
        const copy = { ...term, cells: { ...term.cells, rows, columns } };
        originals.set(copy, { term, system });
        return copy;
      }),
    );
  const sumCounts = all.map(({ sumCount }) => sumCount);
  const sums = renumber((terms) => terms.sums, startsOf(sumCounts));
  const local = new Set(
    sums.filter((copy) => all.some((terms) => terms.local.has(originals.get(copy)?.term ?? copy))),
  );
  const samples = all.map(({ pseudoTime }) => pseudoTime?.count ?? 0);
  const pseudoTime = all[0].pseudoTime && {
    inertia: renumber((terms) => terms.pseudoTime?.inertia),
    positive: renumber((terms) => terms.pseudoTime?.positive, startsOf(samples)),
    count: total(samples),
  };

  const fieldOf = new Uint8Array(valueCount).fill(systems[0].layout.leastSizes.length);
  systems.forEach(({ layout }, i) =>
    layout.fieldOf.forEach((field, own) => (fieldOf[positionOf(i)(own)] = field)),
  );
  const layout: UnknownLayout = {
    ...systems[0].layout,
    unknowns,
    fieldOf,
    systems: systems.map((system) => system.layout),
    positions() {
      const own = systems.map((system) => system.layout.positions());
      const coordinates = new Float64Array(unknowns * own[0].dimension);
      own.forEach((each, i) => coordinates.set(each.coordinates, stateStarts[i] * each.dimension));
      return { ...own[0], coordinates };
    },
  };

  const buffers = all.map((terms) => arena.f64(terms.valueCount));
  const valuesOf = (values: Float64Array, i: number): Float64Array => {
    buffers[i].set(values.subarray(stateStarts[i], stateStarts[i] + all[i].unknowns));
    buffers[i].set(values.subarray(dataStarts[i], dataStarts[i] + lengths[i]), all[i].unknowns);
    return buffers[i];
  };
  return {
    terms: {
      unknowns,
      valueCount,
      equations: renumber((terms) => terms.equations),
      sums,
      sumCount: total(sumCounts),
      linear: all.every(({ linear }) => linear),
      local,
      pseudoTime,
    },
    layout,
    design: stackedDesign(
      arena,
      systems.map(({ design }) => design),
      unknowns,
      lengths,
    ),
    valuesOf,
    onDesign(values) {
      systems.forEach(({ onDesign }, i) => {
        onDesign(valuesOf(values, i));
        values.set(buffers[i].subarray(all[i].unknowns), dataStarts[i]);
      });
      for (const [copy, { term, system }] of originals) {
        if (local.has(copy)) copy.cells.columns.set(term.cells.columns.map(positionOf(system)));
      }
    },
  };
}
