/** Builds the stale targets among those named on the command line. The caller holds the checkout's lock. */
import { copyFileSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { InlineConfig } from 'vite';
import { root } from './prepare.js';
import { staleTargets, type Target } from './stale.js';

const dist = join(root, 'dist');
/** Files are made here and then renamed, so a running command never reads half of one. */
const staging = join(dist, '.staging');

async function compileKernels(): Promise<void> {
  const { main } = await import('assemblyscript/asc');
  const config = 'solver/linalg/kernels/asconfig.json';
  const { error } = await main(['--config', config, '--outFile', join(staging, 'kernels.wasm')], {
    stderr: process.stderr,
  });
  if (error) throw error;
}

async function bundle(config: InlineConfig): Promise<void> {
  const { build } = await import('vite');
  await build({ ...config, configFile: false, logLevel: 'warn' });
}

/** Its loader looks beside itself. As a file of its own it can be replaced, which its licence asks for. */
function copyOpenCascade(): void {
  const source = fileURLToPath(import.meta.resolve('replicad-opencascadejs/wasm'));
  copyFileSync(source, join(staging, basename(source)));
}

async function build(target: Target): Promise<void> {
  if (target === 'kernels') return compileKernels();
  const { nodeBundle, rendererBundle } = await import('../../vite.config.ts');
  switch (target) {
    case 'solver':
      await bundle(nodeBundle('solver/process/entry.ts', 'solver.js', staging));
      await bundle(nodeBundle('solver/process/export-thread.ts', 'export.js', staging));
      copyOpenCascade();
      return bundle(nodeBundle('solver/process/worker.ts', 'worker.js', staging));
    case 'cli':
      return bundle(nodeBundle('main/cli/main.ts', 'cli.js', staging));
    case 'electron':
      await bundle(nodeBundle('main/electron/main.ts', 'electron.js', staging));
      return bundle(nodeBundle('main/electron/preload.ts', 'preload.cjs', staging));
    case 'renderer':
      return bundle(rendererBundle(join(staging, 'renderer')));
  }
}

function publish(): void {
  const made = readdirSync(staging);
  for (const name of made) {
    if (name === 'renderer') rmSync(join(dist, name), { recursive: true, force: true });
    renameSync(join(staging, name), join(dist, name));
  }
  // The chunks of an earlier build would otherwise be packed.
  for (const name of readdirSync(dist))
    if (!made.includes(name) && made.includes(name.replace(/-.*\./, '.'))) rmSync(join(dist, name));
}

// Whatever the caller's setting, what is built is the product.
process.env.NODE_ENV = 'production';

for (const { target, stampFile, stamp } of staleTargets(root, process.argv.slice(2) as Target[])) {
  console.error(`Building ${target}...`);
  rmSync(staging, { recursive: true, force: true });
  mkdirSync(staging, { recursive: true });
  try {
    await build(target);
    publish();
    writeFileSync(stampFile, stamp);
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  }
}
rmSync(staging, { recursive: true, force: true });
