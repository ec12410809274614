/** The case format. Titles and descriptions here are the labels and help of the window's forms. */
import { z } from 'zod';
import { files } from './schema-files.ts';
import { geometry, mesh } from './schema-geometry.ts';
import { physics } from './schema-physics.ts';
import { shape } from './schema-shape.ts';
import {
  about,
  expression,
  identifier,
  interval,
  length,
  name,
  path,
  point,
  quantity,
  rare,
  vector,
  weight,
} from './schema-values.ts';

export { unitOf } from './schema-units.ts';

const parameter = z.union([
  z.number().meta({ examples: [1] }),
  z
    .strictObject({
      value: z.number().meta(about('Value', 'Where a design starts from.', { examples: [1] })),
      range: interval.optional().meta(about('Range', 'The bounds within which a design may vary it.')),
    })
    .meta({ title: 'With range' }),
]);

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
const output = z.union([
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

const design = z.strictObject({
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

const operatingPoint = z.strictObject({
  weight,
  parameters: z
    .record(identifier, parameter)
    .optional()
    .meta(about('Parameters', 'These replace those of the case.')),
  subjectTo: z.array(expression).optional().meta(about('Constraints', "On this point's own outputs.")),
});

export const caseSchema = z.strictObject({
  $schema: path
    .optional()
    .meta(about('Schema', 'Where an editor finds the JSON Schema. Swage does not read it.')),
  name: z.string().max(500).optional().meta(about('Name', 'A title for the case.')),
  unit: z
    .string()
    .min(1)
    .max(20)
    .optional()
    .meta(
      about('Length unit', 'The other units follow from it. Changing it converts no number.', {
        default: 'm',
        examples: ['m', 'mm', 'cm', 'in', 'ft'],
      }),
    ),
  parameters: z
    .record(identifier, parameter)
    .optional()
    .meta(about('Parameters', 'Named numbers for expressions, sweeps and designs.')),
  geometry: geometry.meta(about('Geometry', 'Where the shape comes from.')),
  mesh: mesh.optional().meta(about('Mesh', 'The default is good enough to design with.')),
  physics: physics.meta(about('Physics', 'The equations to solve.')),
  points: z
    .record(identifier, operatingPoint)
    .optional()
    .meta(
      about(
        'Operating points',
        'Each is solved with its own parameters. cd is their weighted mean, and cruise.cd that of one.',
      ),
    ),
  outputs: z
    .record(identifier, output)
    .optional()
    .meta(about('Outputs', 'The numbers that a run reports, and a design can use.')),
  design: design.optional().meta(about('Design', 'What may change, and to what end.')),
  files: files
    .optional()
    .meta(about('Files', 'Copies of the files that the case names. Swage fills them in.')),
});

export type Case = z.infer<typeof caseSchema>;
export type GeometrySettings<Kind> = Extract<Case['geometry'], { kind: Kind }>;
export type OutputSettings = z.infer<typeof output>;
export type Quantity = z.infer<typeof quantity>;
