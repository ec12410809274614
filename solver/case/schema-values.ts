/** The plain values of the case format. */
import { z } from 'zod';

export const name = z.string().min(1).max(200);
export const identifier = z
  .string()
  .regex(/^[\p{L}_][\p{L}\p{N}_]*$/u, 'Use letters, digits and _ only, and do not start with a digit');
export const expression = z.string().min(1).max(10_000);
export const quantity = z.union([z.number(), expression]);
export const positive = z.number().positive();
export const point = z.tuple([z.number(), z.number()]);
export const interval = z
  .tuple([z.number(), z.number()])
  .refine(([low, high]) => low <= high, 'Give the lower end first');
export const vector = z.array(z.number()).min(2).max(3);
/** Of a file, relative to the case. */
export const path = z.string().min(1).max(1000);
export const linearSolver = z
  .enum(['auto', 'direct', 'iterative'])
  .optional()
  .meta({ title: 'Linear solver' });
