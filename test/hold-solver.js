/**
 * Loaded into the command before it starts. It suspends the solver as soon as the command prints what HOLD_AT
 * matches, so that a test can cut a run off there however busy the machine is.
 */
import { subscribe } from 'node:diagnostics_channel';

let solver;
subscribe('child_process', (message) => (solver = message.process));

const write = process.stderr.write.bind(process.stderr);
process.stderr.write = (text) => {
  write(text);
  if (!new RegExp(process.env.HOLD_AT).test(text)) return;
  process.stderr.write = write;
  solver.kill('SIGSTOP');
  write(`Holding process ${solver.pid}\n`);
};
