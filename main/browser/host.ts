/**
 * Serves the renderer and the workspace on loopback. The token is the first part of every path: relative links
 * and reloads carry it along, and unlike a cookie it is not sent to other ports of this machine.
 */
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer, type WebSocket } from 'ws';
import { z } from 'zod';
import { decode, encode, largestCallBytes, socketName, type Call } from '../../renderer/bridge/wire.ts';
import { InputError } from '../../solver/errors.ts';
import type { Reply, WorkspaceEvent } from '../workspace/api.ts';
import { page, rendererPage, type Page } from './pages.ts';

export interface HostOptions {
  rendererFolder: string;
  /** Any free one, if absent. */
  port?: number;
  /** Validates and carries out a call. It reports failure in the reply. */
  call(name: string, request: unknown): Promise<Reply<unknown>>;
}

export interface Host {
  url: string;
  /** Leads to `url`, once. It is for a browser's command line, which other users of the machine can read. */
  singleUseUrl: string;
  broadcast(event: WorkspaceEvent): void;
  close(): Promise<void>;
}

const loopback = '127.0.0.1';
const callSchema = z.object({ id: z.number(), name: z.string(), request: z.unknown() });
const closeCodes = { invalidData: 1007, internalError: 1011 };

const newToken = (): string => randomBytes(24).toString('hex');

function isToken(given: string, token: string): boolean {
  const bytes = Buffer.from(given);
  return bytes.length === token.length && timingSafeEqual(bytes, Buffer.from(token));
}

/** Another site's script gives itself away by its Origin, and a name rebound to loopback by its Host. */
function isOwn({ headers: { host, origin }, socket }: IncomingMessage): boolean {
  const own = new URL(`http://${loopback}:${socket.localPort}`);
  return host === own.host && (origin === undefined || origin === own.origin);
}

function splitPath({ url = '' }: IncomingMessage): { given: string; path?: string } {
  const [, given = '', ...rest] = url.split('?')[0].split('/');
  return { given, path: rest.length > 0 ? rest.join('/') : undefined };
}

function readCall(frame: unknown): Call | undefined {
  try {
    return callSchema.parse(decode(frame as ArrayBuffer));
  } catch {
    return undefined;
  }
}

function answerCalls(socket: WebSocket, options: HostOptions): void {
  socket.binaryType = 'arraybuffer';
  // ws closes the connection itself on an oversized or malformed frame.
  socket.on('error', () => undefined);
  socket.on('message', (frame) => {
    const call = readCall(frame);
    if (!call) return socket.close(closeCodes.invalidData);
    options
      .call(call.name, call.request)
      .then((reply) => socket.send(encode({ id: call.id, reply })))
      .catch((error: Error) => {
        console.error(`The window's request could not be answered: ${error.message}`);
        socket.close(closeCodes.internalError);
      });
  });
}

export async function startHost(options: HostOptions): Promise<Host> {
  const [token, singleUseToken] = [newToken(), newToken()];
  let used = false;

  async function respond(request: IncomingMessage): Promise<Page> {
    const refusal = page(403, 'Open the whole address that "swage ui" printed. It changes at every start.');
    const redirect = page(303, '');
    redirect.headers.Location = `/${token}/`;
    if (!isOwn(request)) return refusal;
    const { given, path } = splitPath(request);
    if (!used && isToken(given, singleUseToken)) {
      used = true;
      return redirect;
    }
    if (!isToken(given, token)) return refusal;
    if (request.method !== 'GET' && request.method !== 'HEAD') return page(405, 'Files can only be read.');
    return path === undefined ? redirect : rendererPage(options.rendererFolder, path);
  }

  const server = createServer((request, response) => {
    void respond(request).then(({ status, headers, body }) => response.writeHead(status, headers).end(body));
  });
  const sockets = new WebSocketServer({ noServer: true, maxPayload: largestCallBytes });
  server.on('upgrade', (request, stream, head) => {
    const { given, path } = splitPath(request);
    if (isOwn(request) && request.headers.origin && isToken(given, token) && path === socketName) {
      return sockets.handleUpgrade(request, stream, head, (socket) => answerCalls(socket, options));
    }
    stream.on('error', () => undefined);
    stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => stream.destroy());
  });

  try {
    await once(server.listen(options.port ?? 0, loopback), 'listening');
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${message})`;
    throw new InputError(
      `Port ${options.port ?? 0} ${cause}. Choose another with --port, or leave that out.`,
    );
  }

  const origin = `http://${loopback}:${(server.address() as AddressInfo).port}`;
  return {
    url: `${origin}/${token}/`,
    singleUseUrl: `${origin}/${singleUseToken}`,
    broadcast(event) {
      const frame = encode({ event });
      for (const socket of sockets.clients) socket.send(frame);
    },
    async close() {
      const closed = once(server.close(), 'close');
      for (const socket of sockets.clients) socket.terminate();
      server.closeAllConnections();
      await closed;
    },
  };
}
