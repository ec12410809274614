import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { request, type IncomingMessage } from 'node:http';
import { connect as connectTcp, createServer, type AddressInfo, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { afterAll, afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { startHost, type Host } from '../../main/browser/host.ts';
import type { WorkspaceEvent } from '../../main/workspace/api.ts';
import { connect } from '../../renderer/bridge/connect.ts';
import { decode, encode, largestCallBytes } from '../../renderer/bridge/wire.ts';

const folder = mkdtempSync(join(tmpdir(), 'swage-host-'));
const rendererFolder = join(folder, 'renderer');
mkdirSync(join(rendererFolder, 'assets'), { recursive: true });
writeFileSync(join(rendererFolder, 'index.html'), 'the page');
writeFileSync(join(rendererFolder, 'assets/app.js'), 'the script');
writeFileSync(join(folder, 'private.js'), 'not for the page');
afterAll(() => rmSync(folder, { recursive: true }));

/** A workspace that answers with the request, except that `cancel` never answers. */
const call = (name: string, value: unknown) =>
  name === 'cancel' ? new Promise<never>(() => {}) : Promise.resolve({ ok: true as const, value });

let host: Host;
let url: URL;
beforeEach(async () => {
  host = await startHost({ rendererFolder, call });
  url = new URL(host.url);
});
afterEach(async () => {
  vi.unstubAllGlobals();
  await host.close();
});

async function get(path: string, headers = {}, method = 'GET') {
  const sent = request({ host: url.hostname, port: url.port, path, headers, method }).end();
  const [response] = (await once(sent, 'response')) as [IncomingMessage];
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

async function openSocket(
  path = `${url.pathname}socket`,
  headers: Record<string, string> = { origin: url.origin },
) {
  const socket = new WebSocket(`ws://${url.host}${path}`, { headers });
  await once(socket, 'open');
  return socket;
}

describe('the browser host', () => {
  it('serves the renderer on loopback under a strict policy', async () => {
    expect(host.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{48}\/$/);
    const { body, headers } = await get(url.pathname);
    expect(body).toBe('the page');
    expect(headers['content-security-policy']).toContain("default-src 'none'");
    expect(headers['content-security-policy']).not.toContain('unsafe');
    expect(headers['referrer-policy']).toBe('no-referrer');
    expect((await get(`${url.pathname}assets/app.js?v=1`)).headers['content-type']).toContain('javascript');
    expect((await get(url.pathname.slice(0, -1))).headers.location).toBe(url.pathname);
    expect((await get(url.pathname, {}, 'POST')).status).toBe(405);
  });

  it('refuses pages and sockets without its token, its name or its origin', async () => {
    const own = { origin: url.origin };
    const attempts: [string, Record<string, string>][] = [
      ['/', own],
      [`/${'0'.repeat(48)}/`, own],
      [`${url.pathname.slice(0, -2)}/`, own],
      [url.pathname, { ...own, host: `other.test:${url.port}` }],
      [url.pathname, { origin: 'http://127.0.0.1:1' }],
      [url.pathname, { origin: 'null' }],
    ];
    for (const [path, headers] of attempts) {
      expect((await get(path, headers)).status).toBe(403);
      await expect(openSocket(`${path}socket`, headers)).rejects.toThrow('403');
    }
    await expect(openSocket(undefined, {})).rejects.toThrow('403');
  });

  it.each([
    '../private.js',
    '%2e%2e/private.js',
    '..\\private.js',
    'assets/../../private.js',
    'assets',
    '%',
    'lost.js',
  ])('has no file at %s', async (path) => expect((await get(url.pathname + path)).status).toBe(404));

  it("honours the address for a browser's command line only once", async () => {
    const { pathname } = new URL(host.singleUseUrl);
    expect((await get(pathname)).headers.location).toBe(url.pathname);
    expect((await get(pathname)).status).toBe(403);
  });

  it.each([
    ['text', 'hello', 1007],
    ['noise', Uint8Array.of(255, 255, 255, 255, 1), 1007],
    ['something other than a call', encode({ event: { kind: 'notice', message: '' } }), 1007],
    ['too much', new Uint8Array(largestCallBytes + 1), 1009],
  ])('drops a socket that sends %s, and goes on', async (_, frame, code) => {
    const socket = await openSocket();
    socket.send(frame);
    expect((await once(socket, 'close'))[0]).toBe(code);
    expect((await get(url.pathname)).status).toBe(200);
  });

  it('says what to do when its port is taken', async () => {
    await expect(startHost({ rendererFolder, call, port: Number(url.port) })).rejects.toThrow(
      /in use.*--port/,
    );
  });
});

describe('the bridge', () => {
  /** Connects as the page does, through a relay whose lines can be cut. */
  async function connectPage() {
    const lines: Socket[] = [];
    const relay = createServer((line) => {
      lines.push(line);
      const onward = connectTcp(Number(url.port), url.hostname);
      for (const end of [line, onward]) end.on('error', () => {});
      line.pipe(onward).pipe(line);
    });
    await once(relay.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void relay.close());
    vi.stubGlobal('window', { location: { href: host.url } });
    vi.stubGlobal(
      'WebSocket',
      class extends WebSocket {
        constructor(address: string) {
          const relayed = Object.assign(new URL(address), { port: (relay.address() as AddressInfo).port });
          super(relayed, { headers: { host: url.host, origin: url.origin } });
        }
      },
    );
    const bridge = await connect();
    const events: WorkspaceEvent[] = [];
    bridge.onEvent((event) => events.push(event));
    return { bridge, events, cut: () => lines.forEach((line) => line.destroy()) };
  }

  it("is Electron's, where there is one", async () => {
    const swage = {};
    vi.stubGlobal('window', { swage });
    expect(await connect()).toBe(swage);
  });

  it('carries calls and events', async () => {
    const { bridge, events } = await connectPage();
    host.broadcast({ kind: 'finished', runId: 3 });
    const value = { nodes: Float64Array.of(0.1, NaN), name: 'a0 0 1' };
    expect(await bridge.call('project', value)).toEqual({ ok: true, value });
    expect(events).toEqual([{ kind: 'finished', runId: 3 }]);
  });

  it('refuses an oversized call without losing the connection', async () => {
    const { bridge } = await connectPage();
    const reply = await bridge.call('project', { values: new Uint8Array(largestCallBytes) });
    expect(reply).toMatchObject({ ok: false, failure: { cause: 'input' } });
    expect((await bridge.call('project', {})).ok).toBe(true);
  });

  it('fails calls while the connection is lost, then reconnects and catches up', async () => {
    const { bridge, events, cut } = await connectPage();
    const lost = { ok: false, failure: { message: expect.stringContaining('no connection') } };
    const pending = bridge.call('cancel', {});
    cut();
    expect(await pending).toMatchObject(lost);
    expect(await bridge.call('project', {})).toMatchObject(lost);
    await expect
      .poll(() => events.map(({ kind }) => kind), { timeout: 30_000 })
      .toEqual(['notice', 'notice', 'project']);
    expect((await bridge.call('project', {})).ok).toBe(true);
  });
});

describe('the wire format', () => {
  it('gives back any plain data with arrays in it', () => {
    const array = fc
      .oneof(fc.float64Array(), fc.int32Array(), fc.uint8Array())
      .map((values) => values.subarray(1));
    const number = fc.double().filter((value) => !Object.is(value, -0));
    const leaves = [array, number, fc.string({ unit: 'binary' }), fc.boolean(), fc.constant(null)];
    fc.assert(
      fc.property(fc.anything({ values: leaves }), (data) => {
        const message = { id: 1, name: 'run', request: data };
        expect(decode(encode(message).buffer)).toEqual(message);
      }),
      { seed: 1 },
    );
  });

  it('keeps a key named __proto__ as data', () => {
    const data: unknown = JSON.parse('{ "__proto__": { "ok": true } }');
    const { request: back } = decode(encode({ id: 1, name: 'run', request: data }).buffer) as {
      request: object;
    };
    expect(Object.entries(back)).toEqual([['__proto__', { ok: true }]]);
  });
});
