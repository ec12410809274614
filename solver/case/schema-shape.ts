/** The shape variables of the case format. */
import { z } from 'zod';
import { interval, name, vector } from './schema-values.ts';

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
    on: z
      .union([name, z.array(name).min(1)])
      .meta({ title: 'Boundary', description: 'In 3D, one or several.' }),
    direction: z
      .union([z.enum(['normal', 'xy', 'xyz']), vector])
      .optional()
      .meta({ title: 'Direction', description: 'If empty, across the lattice in 2D and normal in 3D.' }),
    slide: z
      .array(name)
      .optional()
      .meta({ title: 'Sliding faces', description: 'In 3D: flat faces that follow in their own planes.' }),
    lattice: z.array(controlPoints).min(2).max(3).optional().meta({
      title: 'Lattice',
      description: 'Control points along each axis; chosen from the count if empty.',
    }),
    box: z
      .tuple([vector, vector])
      .optional()
      .meta({ title: 'Box', description: 'Two opposite corners; tight around the boundary if empty.' }),
  }),
]);
