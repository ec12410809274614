/** The bundles. main/bootstrap/build.ts makes each when its sources have changed. */
import { readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import vue from '@vitejs/plugin-vue';
import type { Plugin, UserConfig } from 'vite';

const root = import.meta.dirname;

/**
 * A program for Node or Electron with its packages inside, which starts far sooner than hundreds of modules.
 * Every file lands directly in dist/, so all of them find their neighbours by the same relative path.
 */
export function nodeBundle(entry: string, file: string, outDir: string): UserConfig {
  const { name, ext } = parse(file);
  return {
    root,
    publicDir: false,
    ssr: { noExternal: true, external: ['better-sqlite3', 'electron'] },
    build: {
      ssr: join(root, entry),
      target: 'esnext',
      outDir,
      emptyOutDir: false,
      license: { fileName: `${name}.licenses.md` },
      rolldownOptions: {
        // ws tries these accelerators and does without them.
        external: ['bufferutil', 'utf-8-validate'],
        output: {
          format: ext === '.cjs' ? 'cjs' : 'es',
          entryFileNames: file,
          chunkFileNames: `${name}-[name]${ext}`,
        },
      },
    },
  };
}

/** Vite gathers no licences from the bundles of workers, and Babylon.js is in one of those. */
const workerLicenses = (): Plugin => ({
  name: 'worker-licenses',
  generateBundle(_, bundle) {
    const modules = Object.values(bundle).flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []));
    const folders = modules.flatMap((id) => /^[^\0].*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(id) ?? []);
    for (const folder of new Set(folders)) {
      const read = (file: string): string => readFileSync(join(folder, file), 'utf8');
      const { name, version, license } = JSON.parse(read('package.json')) as Record<string, string>;
      const texts = readdirSync(folder)
        .filter((file) => /^(licen[cs]e|notice)/i.test(file))
        .map(read);
      const source = [`## ${name} - ${version} (${license})`, ...texts].join('\n\n');
      this.emitFile({
        type: 'asset',
        fileName: `${name.replace('@', '').replace('/', '-')}.licenses.md`,
        source,
      });
    }
  },
});

export function rendererBundle(outDir: string): UserConfig {
  return {
    root: join(root, 'renderer'),
    base: './',
    plugins: [vue({ features: { optionsAPI: false } })],
    worker: { plugins: () => [workerLicenses()] },
    build: {
      target: 'es2023',
      outDir,
      emptyOutDir: true,
      license: { fileName: 'licenses.md' },
      reportCompressedSize: false,
      // The files come from the local disk, so their size costs little.
      chunkSizeWarningLimit: 4_000,
      rolldownOptions: { checks: { pluginTimings: false } },
    },
  };
}

export default rendererBundle(join(root, 'dist/renderer'));
