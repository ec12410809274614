/** The parameters and the design of a case. */
import { z } from 'zod';
import { fieldKeys } from './schema-fields.ts';
import { shape } from './schema-shape.ts';
import { about, expression, identifier, interval, positive, rare, words } from './schema-values.ts';

export const parameter = z.union([
  z.number().meta({ examples: [1] }),
  z
    .strictObject({
      value: z.number().meta(about('Value', 'Where a design starts from.', { examples: [1] })),
      range: interval.optional().meta(about('Range', 'The bounds within which a design may vary it.')),
      distribution: words({
        uniform: 'Equally likely anywhere in its range, or else around its value with the deviation.',
        normal: 'Gaussian, with its value as the mean.',
        'log-normal': 'Of one sign, with a Gaussian logarithm and its value as the mean.',
      })
        .optional()
        .meta(
          about('Distribution', 'Makes it uncertain. The value is then the nominal one.', {
            absent: 'Certain',
            ...rare,
          }),
        ),
      deviation: positive
        .optional()
        .meta(about('Deviation', 'The standard deviation of its distribution.', rare)),
    })
    .meta({ title: 'With range' }),
]);

export const uncertainty = z.strictObject({
  tolerance: z
    .number()
    .min(1e-6)
    .max(0.5)
    .optional()
    .meta(
      about('Tolerance', 'On the estimated error of each mean and deviation, as a share of the deviation.', {
        default: 1e-3,
      }),
    ),
  level: z
    .int()
    .min(2)
    .max(7)
    .optional()
    .meta(
      about('Level', 'Fixes the sparse grid. Level 2 has three points for each parameter.', {
        absent: 'Adaptive',
        examples: [3],
      }),
    ),
});

export const design = z.strictObject({
  shape: z.array(shape).optional().meta(about('Shapes', 'The boundaries that may move. All others stay.')),
  ...fieldKeys,
  vary: z
    .array(identifier)
    .optional()
    .meta(
      about(
        'Parameters to vary',
        "Those of the case's parameters that are design variables too, within their range.",
      ),
    ),
  start: z
    .array(z.number())
    .optional()
    .meta(
      about(
        'Start from',
        'Shape coefficients, then varied parameters. Bounds and initial() still refer to the geometry as written.',
        rare,
      ),
    ),
  minimize: expression
    .optional()
    .meta(about('Minimize', 'An output, or a formula in outputs and parameters.')),
  maximize: expression
    .optional()
    .meta(about('Maximize', 'An output, or a formula in outputs and parameters. Instead of minimize.')),
  regularization: z
    .number()
    .min(0)
    .optional()
    .meta(
      about('Regularization', 'A weight a: adds (a/2)|m|² over the shape coefficients m.', {
        default: 0,
        ...rare,
      }),
    ),
  projection: z
    .enum(['auto', 'galerkin', 'least-squares'])
    .optional()
    .meta(about('Projection', 'How the reduced models test their equations.', { default: 'auto', ...rare })),
  trustRegion: words({
    box: 'A box around the present design.',
    residual: "Wherever the reduced solution leaves a small residual in the full model's equations.",
  })
    .optional()
    .meta(about('Trust region', 'What limits a step on a reduced model.', { default: 'box', ...rare })),
  subjectTo: z
    .array(expression)
    .optional()
    .meta(about('Constraints', 'Comparisons, such as area == initial(area).')),
});
