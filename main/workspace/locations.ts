/** Where the application's own files are, whether it runs from its sources, from dist/ or packed for Electron. */
import { join } from 'node:path';

const fromSources = import.meta.filename.endsWith('.ts');
const root = join(import.meta.dirname, fromSources ? '../..' : '..');
/** What another process must read lies beside Electron's archive, not in it. */
const unpackedRoot = root.replace(/\.asar$/, '.asar.unpacked');

export const solverEntry = join(unpackedRoot, fromSources ? 'solver/process/entry.ts' : 'dist/solver.js');
export const workerEntry = join(unpackedRoot, fromSources ? 'solver/process/worker.ts' : 'dist/worker.js');
export const exportEntry = join(
  unpackedRoot,
  fromSources ? 'solver/process/export-thread.ts' : 'dist/export.js',
);
export const examplesFolder = join(unpackedRoot, 'resources/examples');
export const rendererFolder = join(root, 'dist/renderer');
export const packageFile = join(root, 'package.json');
