import { caseJsonSchema } from '../../solver/case/schema-json.ts';
import type { Result } from './output.ts';

export function schema(): Result {
  const data = caseJsonSchema();
  return { data, lines: JSON.stringify(data, null, 2).split('\n') };
}
