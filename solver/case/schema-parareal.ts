/** How a solve in time is shared among threads. */
import { z } from 'zod';
import { about, rare, words } from './schema-values.ts';

export const pararealDefaults = { slices: 20, coarsening: 10, tolerance: 1e-6, modes: 30 };
const mostSlices = 256;

export const parareal = z
  .strictObject({
    slices: z
      .int()
      .min(2)
      .max(mostSlices)
      .optional()
      .meta(
        about('Slices', 'The parts of the time that are solved side by side.', {
          default: pararealDefaults.slices,
        }),
      ),
    coarsening: z
      .int()
      .min(2)
      .max(100_000)
      .optional()
      .meta(
        about('Coarsening', 'How many steps a coarse one spans, at most.', {
          default: pararealDefaults.coarsening,
        }),
      ),
    predictor: words({
      coarse: 'The full model, with coarse steps.',
      reduced: 'A reduced model of the fine solves so far, with fine steps. It suits linear cases and waves.',
    })
      .optional()
      .meta(about('Predictor', 'What carries a correction from slice to slice.', { default: 'coarse' })),
    tolerance: z
      .number()
      .min(1e-12)
      .max(0.1)
      .optional()
      .meta(
        about('Tolerance', 'A slice is done once the relative jump at its start is below this.', {
          default: pararealDefaults.tolerance,
        }),
      ),
    iterations: z
      .int()
      .min(1)
      .max(mostSlices)
      .optional()
      .meta(
        about('Iterations', 'Stop after so many, whatever jumps are left.', {
          absent: 'No limit',
          examples: [4],
          ...rare,
        }),
      ),
    modes: z
      .int()
      .min(1)
      .max(150)
      .optional()
      .meta(
        about('Modes', 'The most that the reduced predictor has for each field.', {
          default: pararealDefaults.modes,
          ...rare,
        }),
      ),
  })
  .optional()
  .meta(
    about('Parareal', 'Solves slices of the time side by side, and iterates until they join.', {
      absent: 'One step after another',
    }),
  );
