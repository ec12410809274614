/** The parts of the case format that describe shapes and meshes. */
import { z } from 'zod';
import { identifier, interval, name, path, point, positive, vector } from './schema-values.ts';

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

const airfoil = z
  .strictObject({
    kind: z.literal('airfoil').meta({ title: 'Airfoil' }),
    naca: name.optional().meta({ title: 'NACA section', description: 'Four or five digits.' }),
    file: path.optional().meta({ title: 'Coordinate file', description: 'Instead of a NACA section.' }),
    farField: z
      .number()
      .min(2)
      .max(10_000)
      .optional()
      .meta({ title: 'Far field', description: 'Its radius in chords; 100 if empty.' }),
  })
  .refine(({ naca, file }) => naca !== undefined || file !== undefined, {
    path: ['naca'],
    error: 'Give the digits of a NACA section here, or a coordinate "file"',
  })
  .refine(({ naca, file }) => naca === undefined || file === undefined, {
    path: ['file'],
    error: 'Give "naca" or "file", not both',
  });

export const geometry = z.discriminatedUnion('kind', [outline, airfoil]);

export const mesh = z.strictObject({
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
  adapt: z
    .strictObject({
      output: identifier.meta({ title: 'Output' }),
      cycles: z
        .int()
        .min(0)
        .max(10)
        .optional()
        .meta({ title: 'Cycles', description: '2 if empty; 0 only estimates the error.' }),
      tolerance: positive
        .optional()
        .meta({ title: 'Tolerance', description: 'An estimated error that ends the cycles early.' }),
    })
    .optional()
    .meta({
      title: 'Adapt',
      description: 'Refines where the error of an output arises. For compressible flow.',
    }),
});

const shapeKeys = {
  on: name.meta({ title: 'Boundary' }),
  count: z.int().min(1).max(200).meta({ title: 'Coefficients' }),
  direction: z
    .union([z.enum(['normal', 'xy']), vector])
    .optional()
    .meta({ title: 'Direction', description: 'Normal points out of the starting mesh.' }),
  bounds: interval.optional().meta({ title: 'Bounds' }),
};
const controlPoints = z.int().min(1).max(202);
export const shape = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('bezier'), ...shapeKeys }),
  z.strictObject({
    kind: z.literal('bspline'),
    ...shapeKeys,
    ends: z.enum(['stay', 'slide']).optional().meta({ title: 'Ends' }),
  }),
  z.strictObject({
    kind: z.literal('cst'),
    ...shapeKeys,
    count: shapeKeys.count.meta({
      title: 'Coefficients',
      description: 'Half on each side, the upper first.',
    }),
    direction: shapeKeys.direction.meta({ title: 'Direction', description: 'Along y if empty.' }),
  }),
  z.strictObject({
    kind: z.literal('ffd'),
    ...shapeKeys,
    direction: shapeKeys.direction.meta({ title: 'Direction', description: 'Across the lattice if empty.' }),
    lattice: z.tuple([controlPoints, controlPoints]).optional().meta({
      title: 'Lattice',
      description: 'Control points along x and y; chosen from the count if empty.',
    }),
    box: z
      .tuple([point, point])
      .optional()
      .meta({ title: 'Box', description: 'Two opposite corners; tight around the boundary if empty.' }),
  }),
]);
