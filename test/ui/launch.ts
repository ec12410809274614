/** Starts Chromium, and the built `swage ui --browser`. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { chromium } from 'playwright-core';
import { provideChromium } from '../../main/bootstrap/chromium.ts';

export const commandLine = join(import.meta.dirname, '../../dist/cli.js');
const chromiumFlags = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--force-color-profile=srgb',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export const launchChromium = async () =>
  chromium.launch({ executablePath: await provideChromium(), args: chromiumFlags });

export function startHost(folder: string, args: string[]) {
  const child = spawn(process.execPath, [commandLine, 'ui', ...args, '--browser', '--json'], { cwd: folder });
  const [exit, errors] = [once(child, 'exit'), text(child.stderr)];
  async function address() {
    for await (const line of createInterface(child.stdout)) return JSON.parse(line).url as string;
    throw new Error(`swage ui printed no address: ${await errors}`);
  }
  return { address: address(), stop: () => (child.kill('SIGTERM'), exit) };
}
