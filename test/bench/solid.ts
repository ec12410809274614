/** One large solid, whole process, against CalculiX on the same tetrahedra. */
import { mkdtempDisposableSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Study } from '../../solver/case/study.ts';
import { calculixJob, hasCalculix, tipDisplacement, weightStep } from '../calculix.ts';
import { example } from '../jobs.ts';
import { alternate, measure, median, peerEnvironment, report, swage } from './measure.ts';

const material = { young: 69e3, poisson: 0.33, density: 2.7e-9 };
const [tip, gravity] = [[140, 80, 12], 1e4];

export const largeSolid = {
  geometry: example('bracket').geometry,
  mesh: { size: 2.85 },
  physics: {
    kind: 'elastic',
    ...material,
    gravity: [0, 0, -gravity],
    boundaries: { bolts: 'fixed' },
    otherwise: 'free',
  },
  outputs: { tip: { value: 'uz', at: tip } },
};

export async function solid() {
  using folder = mkdtempDisposableSync(join(tmpdir(), 'swage-bench-'));
  const file = (name) => join(folder.path, name);
  writeFileSync(file('solid.json'), JSON.stringify(largeSolid));
  const { startMesh } = new Study(largeSolid, 'solve', () => {});
  const env = { ...peerEnvironment, OMP_NUM_THREADS: String(availableParallelism()) };
  const calculix = (solver) => async () => {
    writeFileSync(
      file('job.inp'),
      calculixJob(startMesh, material, 'bolts', tip, weightStep(gravity, { solver })),
    );
    const run = await measure('ccx', ['job'], { cwd: folder.path, env });
    return {
      ...run,
      name: `CalculiX, ${solver.toLowerCase()}`,
      value: tipDisplacement(readFileSync(file('job.dat'), 'utf8'))[2],
    };
  };
  const peers = hasCalculix() ? ['SPOOLES', 'ITERATIVE CHOLESKY'].map(calculix) : [];
  const [ours, ...theirs] = (await alternate([() => swage('solve', file('solid.json')), ...peers])).map(
    (runs) => median(runs, ({ seconds }) => seconds),
  );
  console.log(
    `The bracket under its weight, ${ours.result.unknowns} unknowns, whole process, with the tip's deflection`,
  );
  report({ ...ours, value: ours.result.outputs.tip }, [
    { runs: theirs, target: 1.5, missing: 'CalculiX (Debian: calculix-ccx)' },
  ]);
}
