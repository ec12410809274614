/** Each hot kernel on one core, as a share of what limits it. Bytes are the least that it must move. */
import { Simulation } from '../../solver/case/simulation.ts';
import { Study } from '../../solver/case/study.ts';
import { BlockIlu } from '../../solver/linalg/block-ilu.ts';
import { matrix, multiply } from '../../solver/linalg/dense.ts';
import { Arena } from '../../solver/linalg/heap.ts';
import { Multigrid } from '../../solver/linalg/multigrid/multigrid.ts';
import { SparseDirect, flopsPerEntry } from '../../solver/linalg/sparse-direct.ts';
import { multiplySparse } from '../../solver/linalg/sparse.ts';
import { example } from '../jobs.ts';
import { coreLimits, fastest } from './limits.ts';
import { largeSolid } from './solid.ts';

/** The model of a case at rest, with its Jacobian and two vectors. */
function linearized(arena, settings) {
  const notice = () => {};
  const study = new Study(settings, 'solve', notice);
  const { model } = arena.own(new Simulation(study, study.startMesh, { origin: study.start, notice }));
  const rest = () => ({ state: new Float64Array(model.unknowns), variables: study.start.slice() });
  const [x, y] = [0, 1].map(() => arena.f64(model.unknowns).fill(1));
  return { model, rest, jacobian: model.jacobian(rest()), x, y };
}

function* dense(arena) {
  const [a, b, into] = [0, 1, 2].map(() => matrix(768, 768, arena));
  for (const { values } of [a, b]) values.forEach((_, i) => (values[i] = Math.sin(i)));
  yield ['Dense product', 'flops', 2 * 768 ** 3, () => multiply(a, b, { into })];
}

function* assembly(name, { model, rest, jacobian }) {
  const local = model.system.terms.equations.reduce(
    (sum, { cells }) => sum + cells.rows.length * cells.stateCount,
    0,
  );
  yield [`Assembly, ${name}`, 'bytes', 4 * local + 16 * jacobian.values.length, () => model.jacobian(rest())];
}

function* flow(arena) {
  const cylinder = example('cylinder-re20');
  const own = linearized(arena, { ...cylinder, mesh: { ...cylinder.mesh, refine: 2.5 } });
  const { model, jacobian, x, y } = own;
  const direct = arena.own(new SparseDirect(jacobian, model.layout.positions(), false));
  const factors = direct.factor();
  yield ['Sparse LU, 2D flow', 'flops', direct.factorFlops, () => direct.factor()];
  yield ['Its substitution', 'bytes', 8 * direct.factorEntries, () => (y.set(x), factors.solve(y))];
  yield* assembly('2D flow', own);
}

function* solid(arena) {
  const own = linearized(arena, largeSolid);
  const { model, jacobian, x, y } = own;
  const entries = jacobian.values.length;
  const multigrid = arena.own(new Multigrid(jacobian, model.layout.nodes()));
  const inCycle = multigrid.iterationFlops / flopsPerEntry - entries;
  yield ['Sparse product, solid', 'bytes', 12 * entries, () => multiplySparse(jacobian, x, y)];
  yield ['Multigrid cycle, solid', 'bytes', 4 * inCycle, () => (y.set(x), multigrid.precondition(y, 1))];
  yield* assembly('solid', own);
  const direct = arena.own(new SparseDirect(jacobian, model.layout.positions(), true));
  yield ['Sparse Cholesky, solid', 'flops', direct.factorFlops, () => direct.factor()];
}

function* gas(arena) {
  const own = linearized(arena, { ...example('naca2412'), mesh: { elements: 6000 } });
  const { model, jacobian, x, y } = own;
  const ilu = arena.own(new BlockIlu(jacobian.pattern, model.layout.blockSize));
  yield ['Block ILU, Euler', 'flops', ilu.factorFlops, () => ilu.factor(jacobian.values)];
  yield ['Its substitution', 'bytes', ilu.factorBytes, () => (y.set(x), ilu.solve(y))];
  yield* assembly('Euler', own);
}

export async function kernels() {
  const limits = await coreLimits();
  const rate = (kind, value) =>
    `${(value / 1e9).toFixed(1).padStart(5)} ${kind === 'flops' ? 'GFLOP/s' : 'GB/s'}`;
  console.log('Kernels on one core, and the limit that is measured in turn with each');
  for (const group of [dense, flow, solid, gas]) {
    using arena = new Arena();
    for (const [name, kind, amount, run] of group(arena)) {
      const turns = Array.from({ length: 5 }, () => [amount / fastest(run, 1), limits[kind]()]);
      const [reached, limit] = [0, 1].map((k) => Math.max(...turns.map((turn) => turn[k])));
      const share = `${Math.round((100 * reached) / limit)}%`;
      console.log(
        `  ${name.padEnd(26)}${rate(kind, reached).padEnd(15)}${share.padStart(4)} of ${rate(kind, limit)}`,
      );
    }
  }
}
