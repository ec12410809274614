/** The outputs of a case. */
import { z } from 'zod';
import { about, expression, length, name, path, point, quantity, rare, vector } from './schema-values.ts';

const over = name.optional().meta(about('Over', 'A region or boundary.', { absent: 'all regions' }));
const direction = vector.meta(about('Direction', 'Of any length.', { examples: [[1, 0]] }));
const target = z.union([
  z.strictObject({ naca: name.meta(about('NACA section', 'Four or five digits.', { examples: ['2412'] })) }),
  z.strictObject({ file: path.meta(about('File', "An airfoil's coordinates.")) }),
  z.strictObject({
    variables: z.array(z.number()).min(1).meta(about('Variables', "Coefficients of the design's shape.")),
  }),
  z.strictObject({
    table: z
      .union([z.array(point).min(5), path.meta({ title: 'File' })])
      .meta(about('Table', 'Rows of x and cp, or a file of them.')),
  }),
]);
export const output = z.union([
  expression.meta({ description: 'A formula in other outputs and parameters.' }),
  z.strictObject({
    integral: quantity.meta(
      about('Integral', 'Of a formula in the fields. That of 1 is a length, area or volume.'),
    ),
    over,
  }),
  z.strictObject({ force: name.meta(about('Force', 'The boundary on which the fluid pushes.')), direction }),
  z.strictObject({
    value: expression.meta(about('Point value', 'A formula in the fields, at one point.')),
    at: vector.meta(about('Point', 'One on a curve moves with it; any other stays put.', length)),
  }),
  z.strictObject({
    max: expression.meta(about('Maximum', 'The greatest value of a formula in the fields.')),
    over,
    except: z
      .array(name)
      .optional()
      .meta(about('Except', 'Regions to leave out, or boundaries whose elements are.', rare)),
    where: expression.optional().meta(about('Where', 'Comparisons, such as x >= 20.', rare)),
  }),
  z.strictObject({
    reaction: name.meta(about('Reaction', 'The support or held boundary that exerts it.')),
    direction,
    about: vector
      .optional()
      .meta(about('About', 'Gives the moment about this point.', { ...length, ...rare })),
  }),
  z.strictObject({ enclosed: name.meta(about('Enclosed', 'The area or volume inside a boundary.')) }),
  z.strictObject({
    thickness: z
      .number()
      .gt(0)
      .max(1)
      .meta(about('Thickness', 'Of an airfoil, at this fraction of its chord.', { examples: [0.3] })),
  }),
  z.strictObject({
    match: z
      .enum(['state', 'pressure'])
      .meta(about('Match', "Half the integral of the squared difference from a target's flow.")),
    of: target.meta(about('Target', 'The shape whose flow is wanted, or its pressure.')),
  }),
]);
