#!/usr/bin/env node
/** The `swage` command, installed or through `npm run swage` and `npm start`. */
import { ensureBuilt, ensureRuntime } from './prepare.js';

await ensureRuntime();
await ensureBuilt(
  process.argv.includes('ui')
    ? ['kernels', 'solver', 'cli', 'electron', 'renderer']
    : ['kernels', 'solver', 'cli'],
);

// npm runs a script in the package's folder. Only our own scripts undo that: someone else's means to be there.
const { INIT_CWD: callerFolder, npm_lifecycle_script: script } = process.env;
if (callerFolder && script?.startsWith('exec node main/bootstrap/swage.js')) process.chdir(callerFolder);

await import(new URL('../../dist/cli.js', import.meta.url).href);
