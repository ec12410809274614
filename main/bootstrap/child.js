import { spawn } from 'node:child_process';

/** @type {NodeJS.Signals[]} */
const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/**
 * Runs a program to its end. Signals are handed on to it, so it decides when to stop.
 * @param {string} program
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} [options]
 * @returns {Promise<number | NodeJS.Signals>} Its exit status, or the signal that killed it.
 */
export function run(program, args, options) {
  const child = spawn(program, args, { stdio: 'inherit', ...options });
  // A Windows console tells the child of Ctrl-C itself, and there `kill` would leave it no time to clean up.
  const forward = (/** @type {NodeJS.Signals} */ signal) =>
    process.platform === 'win32' || child.kill(signal);
  for (const signal of signals) process.on(signal, forward);
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('exit', (status, signal) => resolve(signal ?? status ?? 1));
  }).finally(() => signals.forEach((signal) => process.off(signal, forward)));
}

/**
 * Ends this process the way a child ended.
 * @param {number | NodeJS.Signals} ending
 * @returns {never}
 */
export function endLike(ending) {
  if (typeof ending === 'string') process.kill(process.pid, ending);
  process.exit(typeof ending === 'number' ? ending : 1);
}
