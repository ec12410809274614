/** A place in a case, as keys and list positions from its root. */
export type CasePath = readonly (string | number)[];

/** The user's input is at fault. The message gives the cause and what to do. */
export class InputError extends Error {
  readonly path: CasePath;

  constructor(message: string, path: CasePath = []) {
    super(message);
    this.name = 'InputError';
    this.path = path;
  }
}

/** The input was acceptable, but the computation did not succeed. */
export class ComputationError extends Error {
  constructor(message: string) {
    super(message);
    this.name = 'ComputationError';
  }
}

/** The result of `work`, or the reason why it could not be computed. */
export function attempt<Value>(work: () => Value): Value | ComputationError {
  try {
    return work();
  } catch (error) {
    if (error instanceof ComputationError) return error;
    throw error;
  }
}
