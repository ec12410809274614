/** The optimizers against each other, with all costs counted from reading the case. */
import { alternate, median, swage, verdict } from './measure.ts';

/** `within` is the distance from each run's own optimum at which it is timed; without it, the whole run is. */
export async function design(name, { set = [], within, target = 1 / 1.2, methods = ['eqp', 'full'] } = {}) {
  const flags = set.flatMap((setting) => ['--set', setting]);
  const runs = await alternate(
    methods.map((method) => () => swage('optimize', name, '--method', method, ...flags)),
  );
  console.log(
    `${[name, ...set].join(' ')}, ${within ? `to ${within.toExponential()} of the optimum and ` : ''}to the end`,
  );

  const times = runs.map((own, i) => {
    const reached = own.map(({ result }) => ({
      result,
      ...(result.history.find(
        ({ objective, violation }) =>
          violation <= 1e-6 && Math.abs(objective / result.objective.final - 1) <= within,
      ) ?? result),
    }));
    const { result, ...early } = median(reached, (run) => run.seconds);
    const costs = (within ? [early, result] : [result]).map(
      ({ seconds, fullSolves }) =>
        `${seconds.toFixed(2).padStart(7)} s ${String(fullSolves).padStart(3)} solves`,
    );
    console.log(
      `  ${methods[i].padEnd(5)}${costs.join('  ')}  ${result.status} at ${result.objective.final.toPrecision(10)}`,
    );
    return early.seconds;
  });
  const ratio = times.at(-1) / times[0];
  console.log(
    `  eqp is ${ratio.toFixed(2)} times as fast as full; at least ${target.toPrecision(2)}: ${verdict(ratio >= target)}`,
  );
}
