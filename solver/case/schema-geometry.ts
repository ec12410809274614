/** The parts of the case format that describe shapes and meshes. */
import { z } from 'zod';
import { drawingKeys } from './schema-drawing.ts';
import { meshFileKeys } from './schema-mesh-file.ts';
import { identifier, name, path, point, positive } from './schema-values.ts';

const curveName = { name: name.optional().meta({ title: 'Boundary' }) };
const curve = z.union([
  z.strictObject({ ...curveName, line: z.array(point).min(2), closed: z.boolean().optional() }),
  z.strictObject({ ...curveName, arc: z.tuple([point, point, point]) }),
  z.strictObject({ ...curveName, circle: z.strictObject({ center: point, radius: positive }) }),
  z.strictObject({ ...curveName, bezier: z.array(point).min(2).max(64) }),
  z.strictObject({ ...curveName, spline: z.array(point).min(2), closed: z.boolean().optional() }),
]);

const axisymmetric = z
  .boolean()
  .optional()
  .meta({ title: 'Axisymmetric', description: 'x is the axis and y the radius.' });

const sweepKeys = {
  ends: z
    .tuple([name, name])
    .optional()
    .meta({ title: 'End faces', description: 'Their boundary names; front and back if empty.' }),
  layers: z
    .int()
    .min(1)
    .max(10_000)
    .optional()
    .meta({ title: 'Layers', description: 'Of elements; by the element size if empty.' }),
};
/** What makes a body of an outline. */
const bodyKeys = {
  axisymmetric,
  extrude: z
    .strictObject({ length: positive.meta({ title: 'Length' }), ...sweepKeys })
    .optional()
    .meta({ title: 'Extrude', description: 'Makes a 3D body along z.' }),
  revolve: z
    .strictObject({
      angle: positive.max(360).optional().meta({ title: 'Angle', description: 'In degrees; 360 if empty.' }),
      ...sweepKeys,
    })
    .optional()
    .meta({ title: 'Revolve', description: 'Makes a 3D body about the x axis.' }),
};
const regions = z.array(z.strictObject({ name, at: point })).min(1);

const outline = z.strictObject({
  kind: z.literal('outline'),
  ...bodyKeys,
  curves: z.array(curve).min(1).meta({ title: 'Curves' }),
  regions: regions.meta({
    title: 'Regions',
    description: 'A point inside each filled area. Other areas are holes.',
  }),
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

const drawing = z.strictObject({
  kind: z.literal('drawing').meta({ title: 'Drawing' }),
  file: path.meta({ title: 'DXF file', description: 'Its layers name the boundaries.' }),
  ...bodyKeys,
  ...drawingKeys,
  regions: regions.optional().meta({
    title: 'Regions',
    description: 'A point inside each filled area. If empty, the part is filled and its holes are left.',
  }),
});

const meshFile = z.strictObject({
  kind: z.literal('mesh').meta({ title: 'Mesh file' }),
  file: path.meta({ title: 'Mesh file', description: 'Gmsh (.msh) or SU2 (.su2).' }),
  axisymmetric,
  ...meshFileKeys,
});

export const geometry = z.discriminatedUnion('kind', [outline, airfoil, drawing, meshFile]);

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
