/** The browser that the tests of the window drive. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { endLike, run } from './child.js';

const chromiumNames = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];

function findOnPath(names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((file) => existsSync(file));
}

async function apt(...args: string[]): Promise<void> {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const ending = await run('apt-get', ['-qq', '-o', 'DPkg::Lock::Timeout=300', ...args], {
    stdio: ['ignore', 2, 2],
    env,
  });
  if (typeof ending === 'string') endLike(ending);
}

/** The path of Chromium. If there is none, root installs it where there is apt. */
export async function provideChromium(): Promise<string | undefined> {
  const found = process.env.SWAGE_CHROMIUM || findOnPath(chromiumNames);
  if (found || process.getuid?.() !== 0 || !findOnPath(['apt-get'])) return found;
  console.error('Installing Chromium for the tests of the window...');
  await apt('update');
  await apt('install', '--yes', '--no-install-recommends', 'chromium', 'fonts-dejavu-core');
  return findOnPath(chromiumNames);
}
