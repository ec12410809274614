/** The content policy forbids eval, which zod tries as soon as a schema is made. So this is imported first. */
import { z } from 'zod';

z.config({ jitless: true });
