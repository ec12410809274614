/** How a mesh file is read. */
import { z } from 'zod';
import { about, positive, rare } from './schema-values.ts';

const automatic = { absent: 'Automatic', ...rare };

export const meshFileKeys = {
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
