import { schedule, type Scalar } from './scalar.ts';

/** Whether `functions` are affine in `by`. It goes by their form, since a step has a constant derivative too. */
export function isAffine(functions: readonly Scalar[], by: readonly Scalar[]): boolean {
  const varying = new Set(by);
  return schedule(functions).every((scalar) => {
    const varies = scalar.operands.map((operand) => varying.has(operand));
    if (!varies.includes(true)) return true;
    varying.add(scalar);
    if (scalar.kind === 'mul') return varies.includes(false);
    return scalar.kind === 'select' ? !varies[0] : ['add', 'sub', 'neg'].includes(scalar.kind);
  });
}
