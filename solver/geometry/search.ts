/** Searches along one parameter. */

/** Where `before` turns from true, at `from`, to false, at `to`. Either end may be the greater. */
export function bisect(from: number, to: number, before: (t: number) => boolean, halvings = 60): number {
  for (let halving = 0; halving < halvings; halving++) {
    const middle = (from + to) / 2;
    if (before(middle)) from = middle;
    else to = middle;
  }
  return (from + to) / 2;
}

/** Where a function is greatest: the best of the `samples`, then golden sections between its neighbours. */
export function greatestAt(samples: readonly number[], value: (t: number) => number, steps = 40): number {
  const values = samples.map(value);
  const best = values.reduce((found, next, i) => (next > values[found] ? i : found), 0);
  const golden = (3 - Math.sqrt(5)) / 2;
  let [near, far] = [samples[Math.max(0, best - 1)], samples[Math.min(samples.length - 1, best + 1)]];
  let inner = near + golden * (far - near);
  let height = value(inner);
  for (let step = 0; step < steps; step++) {
    const trial = inner + golden * (far - inner);
    const trialHeight = value(trial);
    if (trialHeight > height) [near, inner, height] = [inner, trial, trialHeight];
    else [near, far] = [trial, near];
  }
  return height > values[best] ? inner : samples[best];
}
