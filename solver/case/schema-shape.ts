/** The shape variables of the case format. */
import { z } from 'zod';
import { about, interval, length, name, rare, vector } from './schema-values.ts';

const direction = z.union([z.enum(['normal', 'xy']), vector]).optional();
const shapeKeys = {
  on: name.meta(about('Boundary', 'The one that moves.')),
  count: z
    .int()
    .min(1)
    .max(200)
    .meta(about('Coefficients', 'More of them give finer control, and a longer run.')),
  direction: direction.meta(
    about(
      'Direction',
      'Normal points out of the starting mesh. With x and y there are twice as many variables.',
      { default: 'normal', ...rare },
    ),
  ),
  bounds: interval
    .optional()
    .meta(about('Bounds', 'The least and the greatest value of each coefficient.', length)),
};
const controlPoints = z.int().min(1).max(202);
export const shape = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z
      .literal('bezier')
      .meta(about('Bézier', 'Each coefficient bends the whole boundary. The ends stay.')),
    ...shapeKeys,
  }),
  z.strictObject({
    kind: z.literal('bspline').meta(about('B-spline', 'Each coefficient moves a stretch of the boundary.')),
    ...shapeKeys,
    ends: z
      .enum(['stay', 'slide'])
      .optional()
      .meta(
        about('Ends', 'Those of an open boundary may slide along their neighbours.', {
          default: 'stay',
          ...rare,
        }),
      ),
  }),
  z.strictObject({
    kind: z.literal('cst').meta(about('CST', 'For an airfoil: keeps the nose round and the tail in place.')),
    ...shapeKeys,
    count: shapeKeys.count.meta({ description: 'Half on each side, the upper first.' }),
    direction: direction.meta(about('Direction', 'In which the sides move.', { absent: 'Along y', ...rare })),
  }),
  z.strictObject({
    kind: z
      .literal('ffd')
      .meta(about('FFD lattice', 'Control points around the boundary carry it along, in 2D or 3D.')),
    ...shapeKeys,
    on: z.union([name, z.array(name).min(1)]).meta(about('Boundary', 'In 3D, one or several.')),
    direction: z
      .union([z.enum(['normal', 'xy', 'xyz']), vector])
      .optional()
      .meta(
        about('Direction', 'Automatic: across the lattice in 2D, and normal in 3D.', {
          absent: 'Automatic',
          ...rare,
        }),
      ),
    slide: z
      .array(name)
      .optional()
      .meta(about('Sliding faces', 'In 3D: flat faces that follow in their own planes.', rare)),
    lattice: z
      .array(controlPoints)
      .min(2)
      .max(3)
      .optional()
      .meta(about('Lattice', 'Control points along each axis. Otherwise chosen from the count.', rare)),
    box: z
      .tuple([vector, vector])
      .optional()
      .meta(
        about('Box', 'Two opposite corners. Otherwise tight around the boundary.', { ...length, ...rare }),
      ),
  }),
]);
