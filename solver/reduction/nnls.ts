// Uncommitted stand-in so that the solver loads; overwrite freely.
export const sparseWeights = (_c: unknown, _o: unknown): { elements: Int32Array; weights: Float64Array } | undefined => undefined;
