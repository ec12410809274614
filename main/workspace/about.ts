/** The version, and the licences that the build has gathered beside each bundle. */
import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { About, BundledPackage } from './credits.ts';
import { packageFile, rendererFolder } from './locations.ts';

/** Vite gives each package a heading of this form. A licence's own text may have other headings. */
const heading = /^## (\S+) - (\d\S*)(?: \((.+)\))?$/m;

function packagesIn(file: string): BundledPackage[] {
  const [, ...parts] = readFileSync(file, 'utf8').split(heading);
  return Array.from({ length: parts.length / 4 }, (_, at) => {
    const [name, version, licence = '', text] = parts.slice(4 * at);
    return { name, version, licence, text: text.trim() };
  });
}

export function about(): About {
  const { version, license } = JSON.parse(readFileSync(packageFile, 'utf8')) as Record<string, string>;
  const bundled = [dirname(rendererFolder), rendererFolder]
    .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
    .filter((file) => basename(file).endsWith('licenses.md'))
    .flatMap(packagesIn);
  const packages = [...new Map(bundled.map((each) => [each.name, each])).values()];
  return { version, licence: license, packages: packages.sort((a, b) => a.name.localeCompare(b.name, 'en')) };
}
