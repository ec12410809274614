import type { Bridge } from '../../main/workspace/api.ts';
import { SocketBridge } from './socket-bridge.ts';
import { socketName } from './wire.ts';

/** The way to the workspace: Electron's, or else a socket to the host that served this page. */
export async function connect(): Promise<Bridge> {
  const { swage } = window as { swage?: Bridge };
  return swage ?? SocketBridge.open(new URL(socketName, window.location.href).href.replace(/^http/, 'ws'));
}
