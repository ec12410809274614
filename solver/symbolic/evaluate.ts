/** Evaluates symbolic scalars one point at a time, where compiling a kernel would not pay. */
import { operations, schedule, type Scalar } from './scalar.ts';

export type Evaluator = (inputs: ArrayLike<number>, outputs?: Float64Array) => Float64Array;

export function evaluator(functions: readonly Scalar[], inputs: readonly Scalar[]): Evaluator {
  const given = new Set(inputs);
  const order = [...inputs, ...schedule(functions).filter((scalar) => !given.has(scalar))];
  const slot = new Map(order.map((scalar, position) => [scalar, position]));
  const slotOf = (scalar: Scalar | undefined): number => (scalar && slot.get(scalar)) ?? 0;
  const registers = Float64Array.from(order, ({ value }) => value);
  const steps = order.slice(inputs.length).flatMap((scalar) => {
    if (scalar.kind === 'constant') return [];
    if (scalar.kind === 'variable') throw new Error('An expression depends on a variable that was not given');
    const compute: (a: number, b: number, c: number) => number = operations[scalar.kind];
    const [a, b, c] = [0, 1, 2].map((position) => slotOf(scalar.operands[position]));
    return [{ compute, result: slotOf(scalar), a, b, c }];
  });
  const results = functions.map(slotOf);

  return (values, outputs = new Float64Array(results.length)) => {
    for (let i = 0; i < inputs.length; i++) registers[i] = values[i];
    for (const { compute, result, a, b, c } of steps) {
      registers[result] = compute(registers[a], registers[b], registers[c]);
    }
    for (let i = 0; i < results.length; i++) outputs[i] = registers[results[i]];
    return outputs;
  };
}
