/** `npm run bench [NAME...]`. Each figure is the median of three runs, taken in turn with its rivals. */
import { availableParallelism, cpus } from 'node:os';
import { cylinder } from './cylinder.ts';
import { design } from './designs.ts';
import { inverse } from './inverse.ts';

const benchmarks = {
  cylinder,
  bypass: () => design('bypass', { set: ['mesh.refine=2'], target: 2 }),
  'stokes-body': () => design('stokes-body', { within: 1e-5 }),
  'heated-section': () => design('heated-section', { within: 1e-5 }),
  'airfoil-inverse': inverse,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(benchmarks);
const unknown = names.find((name) => !Object.hasOwn(benchmarks, name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from ${Object.keys(benchmarks).join(', ')}.`);
  process.exit(2);
}
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const name of names) {
  console.log();
  await benchmarks[name]();
}
