import { listExamples } from '../workspace/cases.ts';
import { type Result, table } from './output.ts';

export function examples(): Result {
  const all = listExamples();
  const rows = all.map(({ id, title, physics, hasDesign }) => [
    id,
    physics,
    hasDesign ? 'optimize' : 'solve',
    title,
  ]);
  return { data: { examples: all }, lines: table([['name', 'physics', 'command', 'title'], ...rows]) };
}
