/** How a case goes in time. */
import { z } from 'zod';
import { about, positive } from './schema-values.ts';

export const time = z.strictObject({
  end: positive.meta(about('End', 'The solve runs from time 0 to this.', { examples: [1] })),
});
