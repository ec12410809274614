// Placeholder so that the solver loads: overwrite it.
export const thickness = (..._a: unknown[]): { terms: [] } => ({ terms: [] });
export const trailingEdgeAngle = thickness;
