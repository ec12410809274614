/** A thread that makes one export, and ends. */
import { parentPort, workerData } from 'node:worker_threads';
import { describeDesign, type DesignPoint } from '../case/stored-design.ts';
import type { ExportOptions, ExportSummary } from '../formats/export-request.ts';
import { exportFile } from '../formats/export.ts';
import type { Mesh, NodalField } from '../mesh/mesh.ts';
import { failureOf } from './channel.ts';
import type { Failure } from './protocol.ts';

export interface ExportOrder {
  extension: string;
  point: DesignPoint;
  mesh: Mesh;
  fields: NodalField[];
  options: ExportOptions;
}

export type ExportReply = { bytes: Uint8Array; summary: ExportSummary } | { failure: Failure };

async function reply({ extension, point, mesh, fields, options }: ExportOrder): Promise<ExportReply> {
  try {
    return await exportFile(extension, { ...describeDesign(point), mesh, fields, ...options });
  } catch (error) {
    return { failure: failureOf(error) };
  }
}

parentPort?.postMessage(await reply(workerData as ExportOrder));
