/** Writes a stored design to a file. A thread makes the bytes, so the workspace goes on answering. */
import { writeFileSync } from 'node:fs';
import { extname } from 'node:path';
import { Worker } from 'node:worker_threads';
import { ComputationError } from '../../solver/errors.ts';
import { errorOf } from '../../solver/process/channel.ts';
import type { ExportOrder, ExportReply } from '../../solver/process/export-thread.ts';
import { onFile } from '../project/faults.ts';
import { replaceFile } from '../project/files.ts';
import type { ExportSummary } from './api.ts';
import { exportEntry } from './locations.ts';

function inThread(order: ExportOrder): Promise<ExportReply> {
  return new Promise((resolve, reject) => {
    const fail = (detail: string): void =>
      reject(
        new ComputationError(
          `The export ended unexpectedly (${detail}). If the computer ran out of memory, close other programs.`,
        ),
      );
    new Worker(exportEntry, { workerData: order, execArgv: [] })
      .on('message', resolve)
      .on('error', (error: Error) => fail(error.message))
      .on('exit', (status) => fail(`status ${status}`));
  });
}

/** A file that is there stays as it is unless the new one is whole. */
export const writeWhole = (path: string, content: string | Uint8Array): void =>
  onFile(path, 'write', () => replaceFile(path, (draft) => writeFileSync(draft, content)));

export async function exportTo(path: string, order: Omit<ExportOrder, 'extension'>): Promise<ExportSummary> {
  const reply = await inThread({ ...order, extension: extname(path) });
  if ('failure' in reply) throw errorOf({ ...reply.failure, message: `${path}: ${reply.failure.message}` });
  writeWhole(path, reply.bytes);
  return reply.summary;
}
