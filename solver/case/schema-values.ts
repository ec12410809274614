/** The plain values of the case format, and what is said about each key. */
import { z } from 'zod';
import type { Dimension } from './schema-units.ts';

/** For the forms and the reference. None of it changes what a case means. */
export interface Hints {
  dimension?: Dimension;
  /** What a key that is left out stands for: a value, or else a few words. */
  default?: string | number | boolean;
  absent?: string;
  /** The first is given to a new entry. */
  examples?: unknown[];
  /** The forms fold it away until it has a value. */
  rare?: boolean;
}

/** With the hints, as Zod writes it. */
export type JsonSchema = z.core.JSONSchema.JSONSchema & Hints & { enumDescriptions?: string[] };

export const about = (title: string, description: string, hints: Hints = {}): z.core.GlobalMeta => ({
  title,
  description,
  ...hints,
});

/** A choice of words, each with its meaning. */
export const words = <const Word extends string>(
  meanings: Record<Word, string>,
): z.ZodEnum<{ [Each in Word]: Each }> =>
  z.enum(Object.keys(meanings) as [Word]).meta({ enumDescriptions: Object.values(meanings) });

export const name = z.string().min(1).max(200);
export const identifier = z
  .string()
  .regex(/^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u, 'Use letters, digits and _ only, and do not start with a digit');
export const expression = z.string().min(1).max(10_000);
export const quantity = z.union([z.number(), expression]);
export const components = z.array(quantity).min(2).max(3);
export const positive = z.number().positive();
export const point = z.tuple([z.number(), z.number()]);
export const interval = z
  .tuple([z.number(), z.number()])
  .refine(([low, high]) => low <= high, 'Give the lower end first');
export const vector = z.array(z.number()).min(2).max(3);
/** Of a file, relative to the case. */
export const path = z.string().min(1).max(1000);

export const length: Hints = { dimension: 'length' };
export const rare: Hints = { rare: true };

export const weight = z
  .number()
  .min(0)
  .optional()
  .meta(about('Weight', 'Its share in the mean of an output.', { default: 1 }));
export const bodyForce = components
  .optional()
  .meta(about('Force per volume', 'Acts everywhere in the body.', { dimension: 'forcePerVolume', ...rare }));
export const otherwise = <const Word extends string>(
  condition: Word,
): z.ZodOptional<z.ZodEnum<{ [Each in Word]: Each }>> =>
  z
    .enum([condition])
    .optional()
    .meta(
      about('Other boundaries', 'The condition of every boundary that has none of its own.', {
        absent: 'Each needs its own',
      }),
    );
export const byRegion = about('Values by region', 'These replace the common values in one region.', rare);
export const linearSolver = z
  .enum(['auto', 'direct', 'iterative'])
  .optional()
  .meta(
    about('Linear solver', 'A factorization, or iterations, which need less memory.', {
      default: 'auto',
      ...rare,
    }),
  );
