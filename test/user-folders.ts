/** Run before every test file: each test, and whatever it starts, has configuration and data folders of its own. */
import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeEach } from 'vitest';

const root = join(tmpdir(), `swage-home-${randomUUID()}`);
const renew = () => void (process.env.SWAGE_HOME = join(root, randomUUID()));

renew();
beforeEach(renew);
afterAll(() => rmSync(root, { recursive: true, force: true }));
