/** The inverse design of an airfoil, to a misfit of 1e-7, against warm and cold starts of the full model. */
import { availableParallelism } from 'node:os';
import { solveCold } from '../../solver/case/cold-start.ts';
import { Simulation } from '../../solver/case/simulation.ts';
import { designOf, Study } from '../../solver/case/study.ts';
import { startThreads } from '../../solver/linalg/threads.ts';
import { SolvedPoint } from '../../solver/optimization/solved-point.ts';
import { sqp } from '../../solver/optimization/sqp.ts';
import { DesignRun } from '../../solver/process/design-run.ts';
import { example } from '../jobs.ts';
import { alternate, median, swage, verdict } from './measure.ts';

const misfit = 1e-7;

/** Like the baseline of Wen and Zahr (2023), each design is solved from the free stream, as `swage solve` would. */
function withColdStarts() {
  startThreads(availableParallelism(), new URL('../../solver/process/worker.ts', import.meta.url));
  const started = performance.now();
  const quiet = () => {};
  const reporter = { progress: quiet, notice: quiet };
  const study = new Study(example('airfoil-inverse'), 'design', quiet);
  using run = new DesignRun(study, designOf(study), 'full', reporter);
  const { model, goals, lower, upper, spans, constraints } = run.problem.setup;
  let fullSolves = 1;
  const evaluate = (variables) => {
    if (!model.design.admits(variables)) return undefined;
    fullSolves++;
    const { mesh, designMap } = run.simulation;
    const moved = { ...mesh, nodes: designMap.nodes(variables).slice() };
    using alone = new Simulation(study, moved, { origin: variables, notice: quiet, bare: true });
    return new SolvedPoint(model, goals, solveCold(alone, reporter));
  };
  for (const { point } of sqp({ lower, upper, spans, constraints, evaluate }, run.point)) {
    if (point.values[0] < misfit) return { seconds: (performance.now() - started) / 1000, fullSolves };
  }
  throw new Error('The run with cold starts did not reach the misfit');
}

export async function inverse() {
  const runs = await alternate(
    ['eqp', 'full'].map((method) => () => swage('optimize', 'airfoil-inverse', '--method', method)),
  );
  const [eqp, full] = runs.map((own) =>
    median(
      own.map(({ result: { history } }) => ({
        start: history[0].seconds,
        ...history.find(({ objective }) => objective < misfit),
      })),
      ({ seconds }) => seconds,
    ),
  );
  const cold = withColdStarts();
  console.log(`airfoil-inverse, to a misfit of ${misfit.toExponential()}`);
  for (const [name, { seconds, fullSolves }] of Object.entries({ eqp, full, 'full, cold': cold })) {
    console.log(
      `  ${name.padEnd(11)}${seconds.toFixed(2).padStart(7)} s ${String(fullSolves).padStart(4)} solves`,
    );
  }
  const ratio = full.seconds / eqp.seconds;
  console.log(`  eqp is ${ratio.toFixed(2)} times as fast as full; at least 10: ${verdict(ratio >= 10)}`);
  const after = (full.seconds - full.start) / (eqp.seconds - eqp.start);
  console.log(
    `  Both spend ${eqp.start.toFixed(2)} s on the start and the target; after that it is ${after.toFixed(1)} times`,
  );
  console.log(
    `  Against cold starts it is ${(cold.seconds / eqp.seconds).toFixed(1)} times; the paper has 12.5 to 18.8`,
  );
}
