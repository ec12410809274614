/** Where the time of a job goes. Each moment counts for the innermost phase only, so the phases add up to the whole. */
export interface Times {
  /** Meshing, kernels and the mesh's motion. */
  setup: number;
  solves: number;
  /** With the sensitivities. */
  adjoints: number;
  /** With the sampling of elements. */
  basis: number;
  /** With the search for a step on the reduced model. */
  reduced: number;
  /** Measuring each iterate, and handing it over. */
  output: number;
}

const none: Times = { setup: 0, solves: 0, adjoints: 0, basis: 0, reduced: 0, output: 0 };
let [seconds, phase, since] = [{ ...none }, 'setup' as keyof Times, performance.now()];

function enter(next: keyof Times): void {
  const now = performance.now();
  seconds[phase] += (now - since) / 1000;
  [phase, since] = [next, now];
}

/** `before` is what an earlier job of the same run took. */
export function startStopwatch(before = none): void {
  [seconds, phase, since] = [{ ...before }, 'setup', performance.now()];
}

export function timesSoFar(): Times {
  enter(phase);
  return { ...seconds };
}

export function timed<Value>(inner: keyof Times, work: () => Value): Value {
  const outer = phase;
  enter(inner);
  try {
    return work();
  } finally {
    enter(outer);
  }
}

/** From now on, these methods of one object count for a phase, whoever calls them. */
export function timeMethods<Name extends string>(
  inner: keyof Times,
  owner: Record<NoInfer<Name>, (...given: never[]) => unknown>,
  ...names: Name[]
): void {
  for (const name of names) {
    const method = owner[name].bind(owner);
    owner[name] = (...given): unknown => timed(inner, () => method(...given));
  }
}
