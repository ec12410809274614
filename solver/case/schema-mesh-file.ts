/** How a mesh file is read. */
import { z } from 'zod';
import { about, name, positive, rare, vector } from './schema-values.ts';

const automatic = { absent: 'Automatic', ...rare };

export const meshFileKeys = {
  names: z
    .array(
      z.strictObject({
        name: name.meta(about('Boundary', 'The name to give.')),
        at: vector.meta(about('Near', 'A point near the face, as the file has it before any scale.')),
        take: z
          .enum(['face', 'boundary'])
          .optional()
          .meta(
            about('Take', 'The face up to its sharp edges, or the whole boundary that it is part of.', {
              default: 'face',
            }),
          ),
      }),
    )
    .optional()
    .meta(about('Named faces', 'Each names what is nearest to a point, instead of its group.')),
  scale: positive.optional().meta(about('Scale', 'Multiplies the coordinates in the file.', { default: 1 })),
  smooth: z
    .boolean()
    .optional()
    .meta(
      about(
        'Smooth walls',
        'Rounds straight-sided walls between their sharp edges. Automatic for compressible flow and refined solids.',
        automatic,
      ),
    ),
  sharpAngle: positive
    .max(90)
    .optional()
    .meta(
      about('Sharp angle', 'A boundary that turns by more has an edge there.', {
        dimension: 'angle',
        default: 40,
        ...rare,
      }),
    ),
  merge: z
    .boolean()
    .optional()
    .meta(
      about(
        'Merge nodes',
        'Joins nodes that are at one place. Automatic only on faces that have no name.',
        automatic,
      ),
    ),
};
