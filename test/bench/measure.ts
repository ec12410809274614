/** Times whole processes. */
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Notes the peak resident bytes of a process and its descendants. Linux only; elsewhere it finds none. */
function notePeaks(pid, peaks) {
  try {
    peaks.set(pid, 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]));
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
    for (const child of children) notePeaks(Number(child), peaks);
  } catch {
    // It has just ended.
  }
}

/** `bytes` adds up the peaks of all the processes that the command starts; `firstWord` is when it first reports. */
export function measure(command, args, options = {}) {
  return new Promise((resolve, reject) => {
    const started = performance.now();
    const child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
    const text = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr']) child[stream].on('data', (chunk) => (text[stream] += chunk));
    let firstWord;
    child.stderr.once('data', () => (firstWord = (performance.now() - started) / 1000));
    const peaks = new Map();
    const timer = setInterval(() => notePeaks(child.pid, peaks), 40);
    child.on('error', reject).on('close', (status) => {
      clearInterval(timer);
      const seconds = (performance.now() - started) / 1000;
      const bytes = [...peaks.values()].reduce((a, b) => a + b, 0);
      if (status === 0) resolve({ seconds, bytes, firstWord, output: text.stdout });
      else reject(new Error(`${command} ended with status ${status}:\n${text.stdout}${text.stderr}`));
    });
  });
}

const launcher = fileURLToPath(new URL('../../main/bootstrap/swage.js', import.meta.url));

export async function swage(...args) {
  const run = await measure(process.execPath, [launcher, ...args, '--json']);
  return { ...run, result: JSON.parse(run.output) };
}

/** Runs the contenders in turn, three rounds over, and gives all the runs of each. */
export async function alternate(contenders) {
  const runs = contenders.map(() => []);
  for (let round = 0; round < Number(process.env.SWAGE_ROUNDS ?? 3); round++) {
    for (const [i, contender] of contenders.entries()) runs[i].push(await contender());
  }
  return runs;
}

export const median = (runs, key) => runs.toSorted((a, b) => key(a) - key(b))[Math.floor(runs.length / 2)];

export const verdict = (met) => (met ? 'met' : 'MISSED');

/** These two settings would hold OpenBLAS to its slowest kernels. */
export const peerEnvironment = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };

/** Sets Swage's run beside each peer's `runs`, one for each configuration, and takes the ratio to its best. */
export function report(ours, peers) {
  const line = ({ name = 'Swage', seconds, bytes, value }) =>
    console.log(
      `  ${name.padEnd(30)} ${seconds.toFixed(2).padStart(6)} s  ${(bytes / 1e6).toFixed(0).padStart(5)} MB  ${value.toPrecision(6)}`,
    );
  line(ours);
  for (const { runs, target, missing } of peers) {
    runs.forEach(line);
    const ratio = Math.min(...runs.map(({ seconds }) => seconds)) / ours.seconds;
    console.log(
      runs.length > 0
        ? `    Swage is ${ratio.toFixed(1)} times as fast; at least ${target}: ${verdict(ratio >= target)}`
        : `  No ratio: ${missing} is not installed.`,
    );
  }
}
