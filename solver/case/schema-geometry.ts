/** The parts of the case format that describe shapes and meshes. */
import { z } from 'zod';
import { drawingKeys } from './schema-drawing.ts';
import { meshFileKeys } from './schema-mesh-file.ts';
import { about, identifier, length, name, path, point, positive, rare } from './schema-values.ts';

const curveName = {
  name: name.optional().meta(about('Boundary', 'Curves may share a name. An inner border needs none.')),
};
const closed = z
  .boolean()
  .optional()
  .meta(about('Closed', 'Joins the last point to the first.', { default: false }));
const curve = z.union([
  z.strictObject({
    ...curveName,
    line: z
      .array(point)
      .min(2)
      .meta(about('Line', 'Straight from point to point.', length)),
    closed,
  }),
  z.strictObject({
    ...curveName,
    arc: z
      .tuple([point, point, point])
      .meta(about('Arc', 'Its start, a point on the way, and its end.', length)),
  }),
  z.strictObject({
    ...curveName,
    circle: z
      .strictObject({
        center: point.meta(about('Center', 'Of the circle.', length)),
        radius: positive.meta(about('Radius', 'Of the circle.', length)),
      })
      .meta(about('Circle', 'A whole circle.')),
  }),
  z.strictObject({
    ...curveName,
    bezier: z
      .array(point)
      .min(2)
      .max(64)
      .meta(about('Bézier', 'Its control points.', length)),
  }),
  z.strictObject({
    ...curveName,
    spline: z
      .array(point)
      .min(2)
      .meta(about('Spline', 'A smooth cubic through the points.', length)),
    closed,
  }),
]);

const axisymmetric = z
  .boolean()
  .optional()
  .meta(
    about('Axisymmetric', 'x is the axis and y the radius. Integrals cover the whole body.', {
      default: false,
    }),
  );

const sweepKeys = {
  ends: z
    .tuple([name, name])
    .optional()
    .meta(about('End faces', 'Their boundary names, if not front and back.')),
  layers: z
    .int()
    .min(1)
    .max(10_000)
    .optional()
    .meta(about('Layers', 'Of elements.', { absent: 'by the element size' })),
};
/** What makes a body of an outline. */
const bodyKeys = {
  axisymmetric,
  extrude: z
    .strictObject({ length: positive.meta(about('Length', 'From z = 0.', length)), ...sweepKeys })
    .optional()
    .meta(about('Extrude', 'Makes a 3D body along z.')),
  revolve: z
    .strictObject({
      angle: positive
        .max(360)
        .optional()
        .meta(
          about('Angle', 'Less than a full turn leaves two end faces.', { dimension: 'angle', default: 360 }),
        ),
      ...sweepKeys,
    })
    .optional()
    .meta(about('Revolve', 'Makes a 3D body about the x axis.')),
};
const regions = z.array(
  z.strictObject({
    name: name.meta(about('Name', 'Areas may share a name.')),
    at: point.meta(about('Point', 'Anywhere inside the area.', length)),
  }),
);

/** It may be empty, as a sketch is before it is drawn. Meshing refuses that. */
const outline = z.strictObject({
  kind: z.literal('outline').meta(about('Outline', 'Curves that enclose areas.')),
  ...bodyKeys,
  curves: z
    .array(curve)
    .meta(about('Curves', 'In any order and direction. They are joined where they touch.')),
  regions: regions.meta(about('Regions', 'A point inside each filled area. Other areas are holes.')),
});

const airfoil = z
  .strictObject({
    kind: z.literal('airfoil').meta(about('Airfoil', 'A section of unit chord in a far field.')),
    naca: name.optional().meta(about('NACA section', 'Four or five digits.', { examples: ['2412'] })),
    file: path.optional().meta(about('Coordinate file', 'Instead of a NACA section.')),
    farField: z
      .number()
      .min(2)
      .max(10_000)
      .optional()
      .meta(about('Far field', 'Its radius in chords.', { default: 100 })),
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
  kind: z.literal('drawing').meta(about('Drawing', 'The outline in a DXF file.')),
  file: path.meta(about('DXF file', 'Its layers name the boundaries.')),
  ...bodyKeys,
  ...drawingKeys,
  regions: regions
    .min(1)
    .optional()
    .meta(
      about(
        'Regions',
        'A point inside each filled area. With none, the part is filled and its holes are left.',
      ),
    ),
});

const meshFile = z.strictObject({
  kind: z
    .literal('mesh')
    .meta(about('Mesh file', 'A 2D or 3D mesh, with its own boundary and region names.')),
  file: path.meta(about('Mesh file', 'Gmsh (.msh) or SU2 (.su2).')),
  axisymmetric,
  ...meshFileKeys,
});

const stretch = {
  from: z.number().meta(about('From', 'The lower end.', { examples: [0], ...length })),
  to: z.number().meta(about('To', 'The upper end.', { examples: [1], ...length })),
};
const interval = z.strictObject({
  kind: z
    .literal('interval')
    .meta(about('Interval', 'A stretch of the x axis, with the boundaries left and right.')),
  ...stretch,
  regions: z
    .array(z.strictObject({ name: name.meta(about('Name', 'Stretches may share a name.')), ...stretch }))
    .max(1000)
    .optional()
    .meta(about('Regions', 'Named stretches. What they leave is the region body.', rare)),
  points: z
    .record(name, z.number().meta({ ...length }))
    .optional()
    .meta(about('Inner borders', 'Named points, for conditions, sizes and outputs.', rare)),
});

export const geometry = z.discriminatedUnion('kind', [outline, airfoil, drawing, meshFile, interval]);

export const mesh = z.strictObject({
  size: positive
    .optional()
    .meta(about('Element size', 'The mean edge length.', { absent: 'automatic', ...length })),
  sizeOn: z
    .record(name, positive.meta({ ...length }))
    .optional()
    .meta(about('Size on a boundary or region', 'Smaller elements where the solution changes fast.')),
  elements: z
    .int()
    .min(1)
    .optional()
    .meta(about('Element count', 'An approximate count, instead of sizes.', { absent: 'by the sizes' })),
  refine: positive
    .optional()
    .meta(about('Refinement', 'Divides every size, and subdivides an imported mesh.', { default: 1 })),
  remesh: z
    .boolean()
    .optional()
    .meta(
      about('Remesh', 'Lets a run replace a mesh that the changing shape has spoiled.', {
        default: true,
        ...rare,
      }),
    ),
  adapt: z
    .strictObject({
      output: identifier.meta(about('Output', 'The one whose error is to fall.')),
      cycles: z
        .int()
        .min(0)
        .max(10)
        .optional()
        .meta(about('Cycles', 'Of solving and refining; 0 only estimates the error.', { default: 2 })),
      tolerance: positive
        .optional()
        .meta(about('Tolerance', 'An estimated error that ends the cycles early.', { absent: 'none' })),
    })
    .optional()
    .meta(about('Adapt', 'Refines where the error of an output arises. For compressible flow.', rare)),
});
