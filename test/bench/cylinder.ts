/** One large solve, whole process, against FreeFEM on the same triangles. */
import { spawnSync } from 'node:child_process';
import { mkdtempDisposableSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildOutline } from '../../solver/geometry/outline.ts';
import { meshOutline } from '../../solver/mesh/mesher.ts';
import { alternate, measure, median, swage, verdict } from './measure.ts';

const refine = 2.5;
const freefem = 'FreeFem++-nw';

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
  // These two settings would hold OpenBLAS to its slowest kernels.
  const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  const script = fileURLToPath(new URL('cylinder.edp', import.meta.url));
  const contenders = [() => swage('solve', 'cylinder-re20', '--set', `mesh.refine=${refine}`)];
  if (!spawnSync(freefem).error)
    contenders.push(() => measure(freefem, ['-v', '0', script], { cwd: folder.path, env }));

  const [ours, theirs] = (await alternate(contenders)).map((runs) => median(runs, ({ seconds }) => seconds));
  const line = (name, { seconds, bytes }, cd) =>
    console.log(
      `  ${name.padEnd(8)} ${seconds.toFixed(2).padStart(6)} s  ${(bytes / 1e6).toFixed(0).padStart(5)} MB  cd ${cd.toFixed(5)}`,
    );
  console.log(`cylinder-re20, ${ours.result.unknowns} unknowns, whole process`);
  line('Swage', ours, ours.result.outputs.cd);
  console.log(
    `  Memory under 1.5 GB: ${ours.bytes > 0 ? verdict(ours.bytes < 1.5e9) : 'not measured on this system'}`,
  );
  if (!theirs)
    return console.log(`  No ratio: ${freefem} is not installed (Debian: freefem++ and libfreefem++).`);
  line('FreeFEM', theirs, Number(/cd (\S+)/.exec(theirs.output)[1]));
  const ratio = theirs.seconds / ours.seconds;
  console.log(`  Swage is ${ratio.toFixed(1)} times as fast; at least 3: ${verdict(ratio >= 3)}`);
}
