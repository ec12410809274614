/** How a drawing is read. */
import { z } from 'zod';
import { name, point } from './schema-values.ts';

export const drawingKeys = {
  names: z
    .array(
      z.strictObject({
        name: name.meta({ title: 'Boundary' }),
        at: point.meta({ title: 'Near' }),
        take: z.enum(['edge', 'stretch', 'loop']).optional().meta({
          title: 'Take',
          description:
            'One straight or curved edge (if empty), the stretch from corner to corner, or the whole loop.',
        }),
      }),
    )
    .optional()
    .meta({
      title: 'Named edges',
      description: 'Each names what is nearest to a point, instead of its layer.',
    }),
  layers: z
    .array(name)
    .min(1)
    .optional()
    .meta({ title: 'Layers', description: 'Those that hold the outline. If empty, all that are shown.' }),
  gap: z.number().min(0).optional().meta({
    title: 'Widest gap',
    description: "That is closed. If empty, a thousandth of the drawing's diagonal.",
  }),
  drawnIn: z
    .enum(['mm', 'cm', 'm', 'in', 'ft'])
    .optional()
    .meta({ title: 'Drawn in', description: 'For a file that states no unit, or a wrong one.' }),
};
