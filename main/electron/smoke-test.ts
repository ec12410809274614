/** `--smoke-test`: does a small job through the page's bridge, and exits with 0 only if every part took its turn. */
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { app, type BrowserWindow, type WebContents } from 'electron';
import type { Reply, WorkspaceApi } from '../workspace/api.ts';
import { rendererFolder } from '../workspace/locations.ts';
import type { Request } from '../workspace/session.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { pageAddress } from './confinement.ts';

const patienceMilliseconds = 180_000;
/** Schäfer and Turek (1996), benchmark 2D-1. */
const drag = { least: 5.57, most: 5.59 };

async function exercise(page: WebContents, folder: string): Promise<void> {
  const evaluate = (code: string): Promise<unknown> => page.executeJavaScript(code);
  async function call<Name extends keyof WorkspaceApi>(
    name: Name,
    request: Request<Name>,
  ): Promise<Awaited<ReturnType<WorkspaceApi[Name]>>> {
    const code = `swage.call(...${JSON.stringify([name, request])})`;
    const reply = (await evaluate(code)) as Reply<Awaited<ReturnType<WorkspaceApi[Name]>>>;
    if (reply.ok) return reply.value;
    throw new Error(`${name}: ${reply.failure.message}`);
  }

  if (!(await evaluate("document.querySelector('#app > *') !== null"))) throw new Error('The page is empty');
  const workers = readdirSync(join(rendererFolder, 'assets')).filter((name) => /worker-.*\.js$/.test(name));
  await evaluate(`
    globalThis.finished = Promise.withResolvers();
    swage.onEvent((event) => event.kind === 'finished' && finished.resolve());
    globalThis.broken = [];
    for (const name of ${JSON.stringify(workers)})
      new Worker('assets/' + name, { type: 'module' }).addEventListener('error', () => broken.push(name));`);

  const { cases } = await call('newProject', { example: 'cylinder-re20' });
  const runId = await call('startRun', { caseId: cases[0].id, kind: 'solve' });
  await evaluate('finished.promise');
  const { summary, reason } = await call('run', { runId });
  const cd = summary?.outputs.cd ?? NaN;
  if (!(cd >= drag.least && cd <= drag.most)) throw new Error(`The drag coefficient is ${cd}. ${reason}`);
  await call('exportDesign', { runId, path: join(folder, 'design.step') });
  const broken = await evaluate('broken.join()');
  if (broken) throw new Error(`The page could not start ${String(broken)}`);
}

export class SmokeTest {
  /** It stands in for the user's folders, so neither their settings nor a running Swage take part. */
  readonly #home = (process.env.SWAGE_HOME = mkdtempSync(join(tmpdir(), 'swage-smoke-')));

  async run(window: BrowserWindow, workspace: Workspace): Promise<void> {
    const page = window.webContents;
    page.on('console-message', ({ message }) => console.error(`Page: ${message}`));
    const trouble = new Promise<never>((_, reject) => {
      page.on('render-process-gone', (_event, { reason }) => reject(new Error(`The page ended: ${reason}`)));
      setTimeout(() => reject(new Error('There was no result in time')), patienceMilliseconds).unref();
    });
    try {
      await Promise.race([trouble, window.loadURL(pageAddress).then(() => exercise(page, this.#home))]);
    } finally {
      await workspace.dispose();
    }
    console.log('The smoke test passed.');
    this.#exit(0);
  }

  fail(error: unknown): void {
    console.error('The smoke test failed.', error);
    this.#exit(1);
  }

  #exit(status: number): void {
    try {
      rmSync(this.#home, { recursive: true, force: true });
    } catch {
      // Windows does not remove the files that Chromium still has open.
    }
    app.exit(status);
  }
}
