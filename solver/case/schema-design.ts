/** The parameters and the design of a case. */
import { z } from 'zod';
import { shape } from './schema-shape.ts';
import { about, expression, identifier, interval, rare } from './schema-values.ts';

export const parameter = z.union([
  z.number().meta({ examples: [1] }),
  z
    .strictObject({
      value: z.number().meta(about('Value', 'Where a design starts from.', { examples: [1] })),
      range: interval.optional().meta(about('Range', 'The bounds within which a design may vary it.')),
    })
    .meta({ title: 'With range' }),
]);

export const design = z.strictObject({
  shape: z.array(shape).optional().meta(about('Shapes', 'The boundaries that may move. All others stay.')),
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
  subjectTo: z
    .array(expression)
    .optional()
    .meta(about('Constraints', 'Comparisons, such as area == initial(area).')),
});
