/** Fields as design variables. */
import { z } from 'zod';
import { about, expression, identifier, interval, name, quantity, rare, words } from './schema-values.ts';

const splineCount = z.number().int().min(1).max(400);
const weight = z.union([z.number().min(0), expression]).optional();

const field = z.strictObject({
  basis: words({
    spline: 'Cubic B-splines over the box around its regions.',
    nodes: 'One coefficient at each vertex or node of its regions.',
  }).meta(about('Basis', 'The functions that its coefficients multiply.')),
  count: z
    .union([splineCount, z.array(splineCount).min(1).max(3)])
    .optional()
    .meta(about('Count', 'Of a spline: its coefficients along every axis, or along each.', { default: 8 })),
  order: z
    .number()
    .int()
    .min(1)
    .max(2)
    .optional()
    .meta(about('Order', 'On nodes: 1 for the vertices, 2 for all nodes.', { default: 1, ...rare })),
  over: z
    .array(name)
    .min(1)
    .optional()
    .meta(about('Regions', 'It is zero in all others.', { absent: 'Everywhere' })),
  bounds: interval.optional().meta(about('Bounds', 'On each coefficient.', { absent: 'None' })),
  start: quantity
    .optional()
    .meta(about('Start', 'What a design starts from, and a plain solve uses.', { default: 0 })),
  weight: weight.meta(
    about('Weight', 'a in the term (a/2)∫z², which is added to what is minimized.', { default: 0 }),
  ),
  gradientWeight: weight.meta(about('Gradient weight', 'b in the term (b/2)∫|∇z|².', { default: 0 })),
  times: z
    .union([z.number().int().min(2).max(1000), z.array(z.number()).min(2).max(1000)])
    .optional()
    .meta(
      about(
        'Times',
        'It has coefficients at so many even times, or at those listed, and is linear between.',
        {
          absent: 'Constant in time',
        },
      ),
    ),
});

export type FieldSettings = z.infer<typeof field>;

/** Part of `design`. */
export const fieldKeys = {
  fields: z
    .record(identifier, field)
    .optional()
    .meta(
      about('Fields', 'Functions of position to be designed. Physical values and outputs may name them.'),
    ),
  static: z
    .strictObject({
      minimize: expression.meta(about('Minimize', 'The objective of the case without its time.')),
      integrals: z
        .record(identifier, quantity)
        .optional()
        .meta(
          about(
            'Integrals',
            'Of conserved fields of the equations. Their initial values are scaled to these.',
          ),
        ),
      track: z
        .boolean()
        .optional()
        .meta(
          about('Track', 'Whether the weights act on the distance from the static fields.', {
            default: true,
          }),
        ),
    })
    .optional()
    .meta(
      about(
        'Static optimum',
        'In time: it is found first, the fields start from it, and outputs may name it, as u_static.',
        rare,
      ),
    ),
};
