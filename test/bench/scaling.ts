/** How a solve's cost goes with threads and with size, and how soon it begins. */
import { mkdtempDisposableSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { alternate, median, swage, verdict } from './measure.ts';
import { largeSolid } from './solid.ts';

const cylinder =
  (refine, ...flags) =>
  () =>
    swage('solve', 'cylinder-re20', '--set', `mesh.refine=${refine}`, ...flags);
const medians = async (contenders) =>
  (await alternate(contenders)).map((runs) => median(runs, ({ seconds }) => seconds));

export async function threads() {
  using folder = mkdtempDisposableSync(join(tmpdir(), 'swage-bench-'));
  const file = join(folder.path, 'solid.json');
  writeFileSync(file, JSON.stringify(largeSolid));
  const large = {
    flow: (...flags) => cylinder(5, ...flags),
    solid:
      (...flags) =>
      () =>
        swage('solve', file, ...flags),
  };
  console.log('Two threads against one, from reading the case');
  for (const [name, run] of Object.entries(large)) {
    const [alone, threaded] = ['1', '2'].map((count) => run('--threads', count));
    const pair = async () => (await Promise.all([alone(), alone()]))[0];
    const [one, two, paired] = (await medians([alone, threaded, pair])).map(({ result }) => result);
    const ratio = one.seconds / two.seconds;
    console.log(
      `  A ${name} of ${one.unknowns} unknowns: ${one.seconds.toFixed(2)} s and ${two.seconds.toFixed(2)} s, ratio ${ratio.toFixed(2)}; at least 1.6: ${verdict(ratio >= 1.6)}`,
    );
    const ceiling = (2 * one.seconds) / paired.seconds;
    console.log(`    Two separate solves of one thread, which share nothing, gain ${ceiling.toFixed(2)}`);
  }
}

export async function scaling() {
  const [tiny, small, large] = await medians([0.1, 1.53, 4.9].map((refine) => cylinder(refine)));
  console.log(
    `cylinder-re20 from ${small.result.unknowns} to ${large.result.unknowns} unknowns, less a run with ${tiny.result.unknowns}`,
  );
  for (const [key, most] of Object.entries({ seconds: 25, bytes: 14 })) {
    const growth = (large[key] - tiny[key]) / (small[key] - tiny[key]);
    const shown = [tiny, small, large].map((run) => Number(run[key].toPrecision(3))).join(', ');
    console.log(
      `  ${key}: ${shown}; grows ${growth.toFixed(1)} times; at most ${most}: ${verdict(growth <= most)}`,
    );
  }
  const { firstWord } = median([tiny, small, large], (run) => run.firstWord);
  console.log(
    `  It starts to mesh after ${firstWord.toFixed(2)} s; under 0.4 s: ${verdict(firstWord < 0.4)}`,
  );
}
