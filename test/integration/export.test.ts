import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder, slab, swage, swageJson } from '../command-line.ts';

it('writes a STEP solid with only its figures on standard output, and keeps it if the next export fails', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'slab.json'), JSON.stringify({ ...slab(), unit: 'in' }));
  await swage(folder, 'solve', 'slab.json', '--project', 'p.swage');
  const exported = (...more) => swageJson(folder, 'export', 'p.swage', '--to', 'out.STP', ...more);
  expect(await exported('--depth', '0.5')).toMatchObject({
    status: 0,
    stderr: '',
    json: { unit: 'in', volume: expect.closeTo(0.5, 12), depth: 0.5, fittingError: 0, solids: 1 },
  });
  const written = readFileSync(join(folder, 'out.STP'), 'utf8');
  expect(written).toContain('(25.4,25.4,12.7)');
  expect(await exported('--inside', 'cold')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('out.STP: The boundary "cold" encloses no body'),
  });
  expect(readFileSync(join(folder, 'out.STP'), 'utf8')).toBe(written);
});
