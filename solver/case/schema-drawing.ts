/** How a drawing is read. */
import { z } from 'zod';
import { about, length, name, point, rare } from './schema-values.ts';

export const drawingKeys = {
  names: z
    .array(
      z.strictObject({
        name: name.meta(about('Boundary', 'The name to give.')),
        at: point.meta(about('Near', 'A point near the edge.', length)),
        take: z
          .enum(['edge', 'stretch', 'loop'])
          .optional()
          .meta(
            about(
              'Take',
              'One straight or curved edge, the stretch from corner to corner, or the whole loop.',
              { default: 'edge' },
            ),
          ),
      }),
    )
    .optional()
    .meta(about('Named edges', 'Each names what is nearest to a point, instead of its layer.')),
  layers: z
    .array(name)
    .min(1)
    .optional()
    .meta(about('Layers', 'Those that hold the outline.', { absent: 'all that are shown', ...rare })),
  gap: z
    .number()
    .min(0)
    .optional()
    .meta(
      about('Widest gap', 'Ends that are nearer than this are joined.', {
        absent: 'diagonal / 1000',
        ...length,
        ...rare,
      }),
    ),
  drawnIn: z
    .enum(['mm', 'cm', 'm', 'in', 'ft'])
    .optional()
    .meta(
      about('Drawn in', 'For a file that states no unit, or a wrong one.', { absent: 'As the file states' }),
    ),
};
