/** How the domain of a case in time moves. */
import { z } from 'zod';
import { about, components, interval, length, name, quantity, rare, words } from './schema-values.ts';

const law = (title: string, description: string, hints = length): z.ZodOptional<typeof quantity> =>
  quantity.optional().meta(about(title, description, { default: 0, ...hints }));

const body = z.strictObject({
  on: z
    .union([name, z.array(name).min(1)])
    .optional()
    .meta(about('Body', 'The boundaries or regions that move together.', { absent: 'The whole mesh' })),
  heave: law('Heave', 'The travel along y, as an expression of t.'),
  surge: law('Surge', 'The travel along x, as an expression of t.'),
  pitch: law('Pitch', 'Degrees about the pivot, as an expression of t. Clockwise, or nose up.', {}),
  pivot: components
    .optional()
    .meta(about('Pivot', 'As it is drawn. It travels with the body.', { ...length, absent: 'The origin' })),
  displacement: components
    .optional()
    .meta(
      about(
        'Displacement',
        'Of the point drawn at x, y, z, at time t. Heave, surge and pitch come on top.',
        length,
      ),
    ),
  radii: interval.optional().meta(
    about('Radii', 'Quintic blending: the mesh follows within the first, and rests beyond the second.', {
      ...length,
      absent: 'From the body to the next boundary',
      ...rare,
    }),
  ),
});

export const motion = z.strictObject({
  bodies: z.array(body).min(1).max(50).meta(about('Bodies', 'What moves, and by which law.')),
  ramp: quantity.optional().meta(
    about('Smooth start', 'All laws are multiplied by 1 - exp(-(t/this)^2).', {
      absent: 'None',
      examples: [0.4],
    }),
  ),
  spread: words({
    quintic: 'Blends between two radii. For a body with room around it.',
    elliptic: 'Blends by a diffusion from the body to the other boundaries. For any geometry.',
    rbf: 'Interpolates the motion of the boundaries by radial basis functions.',
    springs: 'Smooths the mesh and flips its edges, for large motion in a plane.',
  })
    .optional()
    .meta(
      about('Spreading', 'How the mesh follows the bodies.', {
        absent: 'Automatic',
      }),
    ),
  flipBelow: z
    .number()
    .min(0.3)
    .max(0.85)
    .optional()
    .meta(
      about(
        'Flip below',
        "With springs, an edge is flipped where a triangle's quality, 1 if equilateral, falls below this.",
        { default: 0.75, ...rare },
      ),
    ),
  sliding: z
    .array(name)
    .optional()
    .meta(about('Sliding', 'Flat boundaries at rest along which the mesh slides, as beside a piston.', rare)),
});

export type MotionSettings = z.infer<typeof motion>;
