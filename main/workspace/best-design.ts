import type { IterationRecord } from '../../solver/process/protocol.ts';
import type { RunDetail } from './api.ts';

const feasibleViolation = 1e-6;
/** Objectives this close, relatively, differ by little more than the solver's tolerance. */
const nearTie = 1e-9;

/** The iteration with a run's best design. Objectives on different meshes do not compare, so it is on the newest. */
export function bestIteration({
  history,
  status,
  case: { design },
}: Pick<RunDetail, 'history' | 'status' | 'case'>): number | undefined {
  const onNewest = history.slice(
    Math.max(
      0,
      history.findLastIndex(({ remeshed }) => remeshed),
    ),
  );
  // Under uncertainty, a run that ends by itself solves its last design in full, and no estimate may outrank that.
  const isExact = ({ grid }: IterationRecord): boolean => !grid || grid.solved >= grid.nodes;
  const candidates = onNewest.slice(-1).every(isExact) ? onNewest.filter(isExact) : onNewest;
  const last = candidates.at(-1);
  if (status === 'converged' || !last) return last?.iteration;

  const feasible = candidates.filter(({ violation }) => violation <= feasibleViolation);
  const sign = design?.maximize === undefined ? 1 : -1;
  const ranked =
    feasible.length > 0
      ? feasible.map(({ iteration, objective }) => ({ iteration, cost: sign * objective }))
      : candidates.map(({ iteration, violation }) => ({ iteration, cost: violation }));
  const least = ranked.reduce((lowest, { cost }) => (cost < lowest ? cost : lowest), Infinity);
  return (ranked.findLast(({ cost }) => cost <= least + nearTie * Math.abs(least)) ?? last).iteration;
}
