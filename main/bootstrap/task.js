/** The entry of the npm scripts for developers. Their TypeScript can be loaded only once on Node 24. */
import { ensureRuntime } from './prepare.js';

await ensureRuntime();
const { runTask } = await import('./tasks.ts');
await runTask(process.argv[2], process.argv.slice(3));
