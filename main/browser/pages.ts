/** The renderer's files, as both the browser host and Electron hand them out. */
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';

export interface Page {
  status: number;
  headers: Record<string, string>;
  body: Uint8Array<ArrayBuffer> | string;
}

const contentPolicy = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const contentTypes = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
  ['.png', 'image/png'],
  ['.webp', 'image/webp'],
  ['.woff2', 'font/woff2'],
]);

/** Built files have plain names. With no escapes, drives or leading dots, a path cannot leave its folder. */
const plainName = /^[\w-][\w.-]*$/;

export function page(status: number, body: Page['body'], type = 'text/plain; charset=utf-8'): Page {
  const headers = {
    'Content-Type': type,
    'Content-Security-Policy': contentPolicy,
    'X-Content-Type-Options': 'nosniff',
    'Cross-Origin-Opener-Policy': 'same-origin',
    'Cross-Origin-Resource-Policy': 'same-origin',
    'Referrer-Policy': 'no-referrer',
    'Cache-Control': 'no-store',
  };
  return { status, headers, body };
}

/** `path` is relative to `folder`, as it stands in an address; the empty path is the application itself. */
export async function rendererPage(folder: string, path: string): Promise<Page> {
  const names = (path || 'index.html').split('/');
  const file = join(folder, ...names);
  const type = contentTypes.get(extname(file));
  const allowed = type && names.every((name) => plainName.test(name));
  const body = allowed && (await readFile(file).catch(() => undefined));
  return body ? page(200, body, type) : page(404, 'There is no such file.');
}
