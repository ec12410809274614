/** The case format. Titles and descriptions here are the labels and help of the window's forms. */
import { z } from 'zod';

const name = z.string().min(1).max(200);
const identifier = z
  .string()
  .regex(/^[\p{L}_][\p{L}\p{N}_]*$/u, 'Use letters, digits and _ only, and do not start with a digit');
const expression = z.string().min(1).max(10_000);
const quantity = z.union([z.number(), expression]);
const positive = z.number().positive();
const point = z.tuple([z.number(), z.number()]);
const interval = z
  .tuple([z.number(), z.number()])
  .refine(([low, high]) => low <= high, 'Give the lower end first');

const parameter = z.union([z.number(), z.strictObject({ value: z.number(), range: interval.optional() })]);

const curveName = { name: name.optional().meta({ title: 'Boundary' }) };
const curve = z.union([
  z.strictObject({ ...curveName, line: z.array(point).min(2), closed: z.boolean().optional() }),
  z.strictObject({ ...curveName, arc: z.tuple([point, point, point]) }),
  z.strictObject({ ...curveName, circle: z.strictObject({ center: point, radius: positive }) }),
  z.strictObject({ ...curveName, bezier: z.array(point).min(2).max(64) }),
  z.strictObject({ ...curveName, spline: z.array(point).min(2), closed: z.boolean().optional() }),
]);

const outline = z.strictObject({
  kind: z.literal('outline'),
  axisymmetric: z
    .boolean()
    .optional()
    .meta({ title: 'Axisymmetric', description: 'x is the axis and y the radius.' }),
  curves: z.array(curve).min(1).meta({ title: 'Curves' }),
  regions: z
    .array(z.strictObject({ name, at: point }))
    .min(1)
    .meta({ title: 'Regions', description: 'A point inside each filled area. Other areas are holes.' }),
});

const mesh = z.strictObject({
  size: positive.optional().meta({ title: 'Element size', description: 'The mean edge length.' }),
  sizeOn: z.record(name, positive).optional().meta({ title: 'Size on a boundary or region' }),
  elements: z
    .int()
    .min(1)
    .optional()
    .meta({ title: 'Element count', description: 'An approximate count, instead of sizes.' }),
  refine: positive.optional().meta({ title: 'Refinement', description: 'Divides every size.' }),
  remesh: z
    .boolean()
    .optional()
    .meta({ title: 'Remesh', description: 'Lets a run replace a mesh that the changing shape has spoiled.' }),
});

const incompressible = z.strictObject({
  kind: z.literal('incompressible').meta({ title: 'Incompressible flow' }),
  density: quantity
    .optional()
    .meta({ title: 'Density', description: 'Needed unless the flow is Stokes flow.' }),
  viscosity: quantity.meta({ title: 'Dynamic viscosity' }),
  stokes: z.boolean().optional().meta({ title: 'Stokes flow', description: 'Leaves out inertia.' }),
  bodyForce: z.array(quantity).min(2).max(3).optional().meta({ title: 'Force per volume' }),
  boundaries: z
    .record(
      name,
      z.union([
        z.enum(['wall', 'symmetry', 'outflow']),
        z.strictObject({ velocity: z.array(quantity).min(2).max(3) }),
        z.strictObject({ pressure: quantity }),
      ]),
    )
    .meta({ title: 'Boundaries' }),
});

const conductivity = quantity.meta({ title: 'Conductivity' });
const source = quantity.optional().meta({ title: 'Heat source', description: 'Power per volume.' });
const heat = z.strictObject({
  kind: z.literal('heat').meta({ title: 'Heat conduction' }),
  conductivity,
  source,
  regions: z
    .record(name, z.strictObject({ conductivity: conductivity.optional(), source }))
    .optional()
    .meta({ title: 'Values by region', description: 'These replace the values above in one region.' }),
  boundaries: z
    .record(
      name,
      z.union([
        z.enum(['insulated', 'symmetry']),
        z.strictObject({ temperature: quantity }),
        z.strictObject({ flux: quantity }),
        z.strictObject({ convection: z.strictObject({ h: quantity, ambient: quantity }) }),
      ]),
    )
    .meta({ title: 'Boundaries' }),
});

const vector = z.array(z.number()).min(2).max(3);
const over = name
  .optional()
  .meta({ title: 'Over', description: 'A region or boundary; all regions if absent.' });
const output = z.union([
  expression,
  z.strictObject({ integral: quantity, over }),
  z.strictObject({ force: name, direction: vector }),
  z.strictObject({ value: expression, at: vector }),
  z.strictObject({ max: expression, over }),
  z.strictObject({ enclosed: name }),
]);

const shapeKeys = {
  on: name.meta({ title: 'Boundary' }),
  count: z.int().min(1).max(200).meta({ title: 'Coefficients' }),
  direction: z
    .union([z.enum(['normal', 'xy']), vector])
    .optional()
    .meta({ title: 'Direction', description: 'Normal points out of the starting mesh.' }),
  bounds: interval.optional().meta({ title: 'Bounds' }),
};
const shape = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('bezier'), ...shapeKeys }),
  z.strictObject({
    kind: z.literal('bspline'),
    ...shapeKeys,
    ends: z.enum(['stay', 'slide']).optional().meta({ title: 'Ends' }),
  }),
]);

const design = z.strictObject({
  shape: z.array(shape).optional().meta({ title: 'Shapes' }),
  vary: z.array(identifier).optional().meta({ title: 'Parameters to vary' }),
  minimize: expression.optional().meta({ title: 'Minimize' }),
  maximize: expression.optional().meta({ title: 'Maximize' }),
  regularization: z
    .number()
    .min(0)
    .optional()
    .meta({
      title: 'Regularization',
      description: 'A weight a: adds (a/2)|m|² over the shape coefficients m.',
    }),
  subjectTo: z
    .array(expression)
    .optional()
    .meta({ title: 'Constraints', description: 'Comparisons, such as area == initial(area).' }),
});

export const caseSchema = z.strictObject({
  name: z.string().max(500).optional().meta({ title: 'Name' }),
  unit: z
    .string()
    .min(1)
    .max(20)
    .optional()
    .meta({ title: 'Length unit', description: 'Labels lengths; m if empty.' }),
  parameters: z.record(identifier, parameter).optional().meta({ title: 'Parameters' }),
  geometry: z.discriminatedUnion('kind', [outline]).meta({ title: 'Geometry' }),
  mesh: mesh.optional().meta({ title: 'Mesh' }),
  physics: z.discriminatedUnion('kind', [incompressible, heat]).meta({ title: 'Physics' }),
  outputs: z.record(identifier, output).optional().meta({ title: 'Outputs' }),
  design: design.optional().meta({ title: 'Design' }),
});

export type Case = z.infer<typeof caseSchema>;
export type OutputSettings = z.infer<typeof output>;
export type Quantity = z.infer<typeof quantity>;
