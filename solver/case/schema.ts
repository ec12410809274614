/** The case format. Titles and descriptions here are the labels and help of the window's forms. */
import { z } from 'zod';
import { files } from './schema-files.ts';
import { geometry, mesh } from './schema-geometry.ts';
import { physics } from './schema-physics.ts';
import { shape } from './schema-shape.ts';
import { expression, identifier, interval, name, path, point, quantity, vector } from './schema-values.ts';

const parameter = z.union([z.number(), z.strictObject({ value: z.number(), range: interval.optional() })]);

const over = name
  .optional()
  .meta({ title: 'Over', description: 'A region or boundary; all regions if absent.' });
const target = z.union([
  z.strictObject({ naca: name }),
  z.strictObject({ file: path }),
  z.strictObject({ variables: z.array(z.number()).min(1) }),
  z.strictObject({ table: z.union([z.array(point).min(5), path.meta({ title: 'File' })]) }),
]);
const output = z.union([
  expression,
  z.strictObject({ integral: quantity, over }),
  z.strictObject({ force: name, direction: vector }),
  z.strictObject({ value: expression, at: vector }),
  z.strictObject({
    max: expression,
    over,
    except: z
      .array(name)
      .optional()
      .meta({ title: 'Except', description: 'Regions to leave out, or boundaries whose elements are.' }),
    where: expression.optional().meta({ title: 'Where', description: 'Comparisons, such as x >= 20.' }),
  }),
  z.strictObject({
    reaction: name,
    direction: vector,
    about: vector.optional().meta({ title: 'About', description: 'Gives the moment about this point.' }),
  }),
  z.strictObject({ enclosed: name }),
  z.strictObject({ thickness: z.number().gt(0).max(1) }),
  z.strictObject({ match: z.enum(['state', 'pressure']), of: target }),
]);

const design = z.strictObject({
  shape: z.array(shape).optional().meta({ title: 'Shapes' }),
  vary: z.array(identifier).optional().meta({ title: 'Parameters to vary' }),
  start: z.array(z.number()).optional().meta({
    title: 'Start from',
    description:
      'Shape coefficients, then varied parameters. Bounds and initial() still refer to the geometry as written.',
  }),
  minimize: expression.optional().meta({ title: 'Minimize' }),
  maximize: expression.optional().meta({ title: 'Maximize' }),
  regularization: z.number().min(0).optional().meta({
    title: 'Regularization',
    description: 'A weight a: adds (a/2)|m|² over the shape coefficients m.',
  }),
  projection: z
    .enum(['auto', 'galerkin', 'least-squares'])
    .optional()
    .meta({ title: 'Projection', description: 'Of the reduced models.' }),
  subjectTo: z
    .array(expression)
    .optional()
    .meta({ title: 'Constraints', description: 'Comparisons, such as area == initial(area).' }),
});

const operatingPoint = z.strictObject({
  weight: z.number().min(0).optional().meta({ title: 'Weight', description: '1 if empty.' }),
  parameters: z
    .record(identifier, parameter)
    .optional()
    .meta({ title: 'Parameters', description: 'These replace those of the case.' }),
  subjectTo: z
    .array(expression)
    .optional()
    .meta({ title: 'Constraints', description: "On this point's own outputs." }),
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
  geometry: geometry.meta({ title: 'Geometry' }),
  mesh: mesh.optional().meta({ title: 'Mesh' }),
  physics: physics.meta({ title: 'Physics' }),
  points: z.record(identifier, operatingPoint).optional().meta({
    title: 'Operating points',
    description:
      'Each has its own flow. An output such as cd is their weighted mean, and cruise.cd is that of one.',
  }),
  outputs: z.record(identifier, output).optional().meta({ title: 'Outputs' }),
  design: design.optional().meta({ title: 'Design' }),
  files: files.optional(),
});

export type Case = z.infer<typeof caseSchema>;
export type GeometrySettings<Kind> = Extract<Case['geometry'], { kind: Kind }>;
export type OutputSettings = z.infer<typeof output>;
export type Quantity = z.infer<typeof quantity>;
