/** One large solve, whole process, against FreeFEM and DOLFINx on the same triangles. */
import { spawnSync } from 'node:child_process';
import { mkdtempDisposableSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildOutline } from '../../solver/geometry/outline.ts';
import { meshOutline } from '../../solver/mesh/mesher.ts';
import { alternate, measure, median, peerEnvironment, report, swage, verdict } from './measure.ts';

const refine = 2.5;
const freefem = 'FreeFem++-nw';
const python = process.env.SWAGE_PYTHON ?? '/usr/bin/python3';

function freefemMesh() {
  const settings = JSON.parse(
    readFileSync(new URL('../../resources/examples/cylinder-re20.json', import.meta.url), 'utf8'),
  );
  const mesh = meshOutline(buildOutline(settings.geometry), { ...settings.mesh, refine });
  const labels = ['wall', 'outlet', 'inlet', 'cylinder'];
  const numbers = (table, start, count) =>
    Array.from(table.subarray(start, start + count), (node) => node + 1).join(' ');
  return [
    `${mesh.vertexCount} ${mesh.elementRegion.length} ${mesh.facetBoundary.length}`,
    ...Array.from({ length: mesh.vertexCount }, (_, i) => `${mesh.nodes[2 * i]} ${mesh.nodes[2 * i + 1]} 0`),
    ...Array.from(mesh.elementRegion, (_, i) => `${numbers(mesh.elements, 6 * i, 3)} 0`),
    ...Array.from(
      mesh.facetBoundary,
      (name, i) => `${numbers(mesh.facets, 3 * i, 2)} ${labels.indexOf(mesh.boundaries[name]) + 1}`,
    ),
    '',
  ].join('\n');
}

export async function cylinder() {
  using folder = mkdtempDisposableSync(join(tmpdir(), 'swage-bench-'));
  writeFileSync(join(folder.path, 'cylinder.msh'), freefemMesh());
  const script = (extension) => fileURLToPath(new URL(`cylinder.${extension}`, import.meta.url));
  const peer =
    (name, threads, command, ...args) =>
    async () => {
      const env = { ...peerEnvironment, OMP_NUM_THREADS: threads, OPENBLAS_NUM_THREADS: threads };
      const run = await measure(command, args, { cwd: folder.path, env });
      const [value, seconds = run.seconds] = ['cd', 'seconds'].map(
        (key) => RegExp(`${key} (\\S+)`).exec(run.output)?.[1],
      );
      return { ...run, name, value: Number(value), seconds: Number(seconds) };
    };
  const mpi = ['-n', '2', '--oversubscribe', ...(process.getuid?.() === 0 ? ['--allow-run-as-root'] : [])];
  const freefems = spawnSync(freefem).error ? [] : [peer('FreeFEM', '2', freefem, '-v', '0', script('edp'))];
  const dolfins =
    spawnSync(python, ['-c', 'import dolfinx']).status === 0
      ? [
          peer('DOLFINx, two threads', '2', python, script('py')),
          peer('DOLFINx, two processes', '1', 'mpirun', ...mpi, python, script('py')),
        ]
      : [];
  const own = () => swage('solve', 'cylinder-re20', '--set', `mesh.refine=${refine}`);
  const [ours, ...theirs] = (await alternate([own, ...freefems, ...dolfins])).map((runs) =>
    median(runs, ({ seconds }) => seconds),
  );
  console.log(`cylinder-re20, ${ours.result.unknowns} unknowns, whole process, with cd`);
  report({ ...ours, value: ours.result.outputs.cd }, [
    {
      runs: theirs.slice(0, freefems.length),
      target: 5,
      missing: 'FreeFEM (Debian: freefem++ and libfreefem++)',
    },
    { runs: theirs.slice(freefems.length), target: 1.5, missing: 'DOLFINx (Debian: python3-dolfinx)' },
  ]);
  console.log(
    `  Memory under 1.5 GB: ${ours.bytes > 0 ? verdict(ours.bytes < 1.5e9) : 'not measured on this system'}`,
  );
}
