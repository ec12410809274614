/** Fills `values` with the Bernstein polynomials of degree `values.length - 1` at t. */
export function bernstein(t: number, values: Float64Array): Float64Array {
  const degree = values.length - 1;
  let binomial = 1;
  for (let i = 0, power = 1; i <= degree; i++, power *= t) {
    values[i] = binomial * power;
    binomial = i === degree - 1 ? 1 : (binomial * (degree - i)) / (i + 1);
  }
  for (let i = degree, power = 1; i >= 0; i--, power *= 1 - t) values[i] *= power;
  return values;
}
