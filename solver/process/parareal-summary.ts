/** How a solve by Parareal went. After a resume it covers the slices that were left. */
export interface PararealSummary {
  slices: number;
  /** False if it stopped before the jumps were within the tolerance. */
  converged: boolean;
  /** By iteration: the greatest relative jump between the end of a slice and the start of the next. */
  corrections: number[];
  /** Over a serial solve on one core, from counted work. */
  speedUps: { cores: number; speedUp: number }[];
}
