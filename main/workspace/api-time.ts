/** What the API tells of a run in time. */
import type { Moment } from '../../solver/process/protocol.ts';

export type { Moment };

/** A step whose fields are stored. A `DesignPlace` names it by its position among the run's frames. */
export type FrameEntry = Omit<Moment, 'outputs'>;

/** Of a solve, or of the last design of an optimization. */
export interface Timeline {
  /** Every step so far. */
  moments: Moment[];
  frames: FrameEntry[];
}
