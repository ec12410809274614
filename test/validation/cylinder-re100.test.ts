import { expect, it } from 'vitest';
import { example, relative, solve } from '../jobs.ts';

it('sheds vortices as benchmark 2D-2 of Schaefer and Turek does', () => {
  const { outputs, unknowns } = solve(example('cylinder-re100'));
  console.log(unknowns, outputs);
  expect(relative(outputs.cdMax, 3.227)).toBeLessThan(0.01);
  expect(relative(outputs.clMax, 0.987)).toBeLessThan(0.03);
  expect(Math.abs(outputs.strouhal - 0.3)).toBeLessThan(0.005);
});
