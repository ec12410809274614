/** What a periodic solve reports. The window reads these types, so this file imports nothing. */
export interface ShootingTally {
  /** Of each iterate, those of the warm-up too: the root mean square of the relative change over a period. */
  residuals: number[];
  /** Solved with the full equations, rejected trials included. */
  periods: number;
  linearized: number;
}

export interface Stability {
  /** The Floquet multipliers of greatest modulus, in that order, each with the residual of its vector. */
  multipliers: { real: number; imaginary: number; residual: number }[];
  /** `marginal` if the greatest is too near the unit circle to tell. */
  verdict: 'stable' | 'unstable' | 'marginal';
}

export interface PeriodicSummary extends ShootingTally {
  period: number;
  /** Absent if no multipliers were asked for. */
  stability?: Stability;
}
