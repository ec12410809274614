/** The calls that serve the window's view. */
import type { FileContents } from './api.ts';

export interface DesignPlace {
  runId: number;
  /** Absent for a solve, or for the best design. */
  iteration?: number;
  /** Of a run in time, instead of an iteration: a position among its frames. */
  frame?: number;
  /** Of a trained model: its prediction at these inputs, and at `time` if its case has one. */
  point?: number[];
  time?: number;
}

/** Stands for an array. Arrays with the same digest are equal. */
export interface ArrayEntry {
  digest: string;
  type: 'f64' | 'i32';
  length: number;
}

export interface ViewApi {
  /** The JSON of what `design` gives, with an `ArrayEntry` in place of each array. */
  designIndex(request: DesignPlace): Promise<string>;
  /** The next bytes of one of those arrays: so few that a window takes them without a pause. */
  designPiece(request: DesignPlace & { digest: string; offset: number }): Promise<Uint8Array>;
  /** Writes a PNG file. The start of a long one goes ahead through `sendPart`. */
  savePicture(request: FileContents & { path: string }): Promise<void>;
}
