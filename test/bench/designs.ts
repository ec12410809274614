/** The optimizers against each other, with all costs counted from reading the case. */
import { alternate, median, swage, verdict } from './measure.ts';

const methods = ['eqp', 'rom', 'full'];

export async function design(name, { set = [], within = 1e-6, target } = {}) {
  const flags = set.flatMap((setting) => ['--set', setting]);
  const runs = await alternate(
    methods.map((method) => () => swage('optimize', name, '--method', method, ...flags)),
  );
  console.log(`${[name, ...set].join(' ')}, to ${within.toExponential()} of the optimum and to the end`);

  const [eqp, , full] = runs.map((own, i) => {
    const reached = own.map(({ result }) => ({
      result,
      ...result.history.find(
        ({ objective, violation }) =>
          violation <= 1e-6 && Math.abs(objective / result.objective.final - 1) <= within,
      ),
    }));
    const { seconds, fullSolves, result } = median(reached, (run) => run.seconds);
    const cost = (time, solves) => `${time.toFixed(2).padStart(6)} s ${String(solves).padStart(3)} solves`;
    console.log(
      `  ${methods[i].padEnd(5)}${cost(seconds, fullSolves)}  ${cost(result.seconds, result.fullSolves)}  ${result.status} at ${result.objective.final.toPrecision(10)}`,
    );
    return seconds;
  });
  const ratio = full / eqp;
  console.log(
    `  eqp is ${ratio.toFixed(2)} times as fast as full${target ? `; at least ${target}: ${verdict(ratio >= target)}` : ''}`,
  );
}
