/** Reads all of a project, to find damage that would otherwise show only when its part is used. */
import { z } from 'zod';
import { checkArrays } from './arrays.ts';
import type { Connection } from './connection.ts';
import { json } from './format.ts';
import { checkFiles } from './stored-files.ts';

const values = `
  SELECT content AS value FROM meshes UNION ALL SELECT content FROM solutions
  UNION ALL SELECT sample FROM iterates WHERE sample IS NOT NULL
  UNION ALL SELECT checkpoint FROM iterates WHERE checkpoint <> ''
  UNION ALL SELECT content FROM models UNION ALL SELECT sample FROM models WHERE sample IS NOT NULL
  UNION ALL SELECT content FROM frames WHERE content IS NOT NULL UNION ALL SELECT content FROM checkpoints`;

/** One that is being written is left alone, since its run would have to wait. */
export function verify(connection: Connection): void {
  if (connection.hasOtherWriter) return;
  connection.read(() => {
    connection.checkPages();
    connection.rows(
      z.object({ value: json(z.looseObject({})) }).transform(() => undefined),
      values,
    );
    checkArrays(connection);
    checkFiles(connection);
  });
}
