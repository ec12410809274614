/**
 * Messages between the page and the browser host: the length of a JSON text, the text, then the bytes of the
 * typed arrays. Every string in the text starts with a letter that says what it stands for, so nothing a user
 * writes can pass for an array.
 */
import type { Reply, WorkspaceEvent } from '../../main/workspace/api.ts';

export interface Call {
  id: number;
  name: string;
  request: unknown;
}

export type HostMessage = { id: number; reply: Reply<unknown> } | { event: WorkspaceEvent };

/** Relative to the page, whose address holds the token. */
export const socketName = 'socket';
export const largestCallBytes = 16 * 2 ** 20;

const arrayTypes = [Float64Array, Float32Array, Int32Array, Uint32Array, Uint8Array] as const;
const lengthBytes = 4;
/** Arrays start on multiples of 8 bytes, so the receiver uses them where they lie. */
const aligned = (bytes: number): number => Math.ceil(bytes / 8) * 8;

export function encode(message: Call | HostMessage): Uint8Array<ArrayBuffer> {
  const arrays: { offset: number; bytes: Uint8Array }[] = [];
  let arrayBytes = 0;
  const json = JSON.stringify(message, (_, value: unknown) => {
    if (typeof value === 'string') return `s${value}`;
    if (typeof value === 'number' && !Number.isFinite(value)) return `n${value}`;
    if (!ArrayBuffer.isView(value)) return value;
    const type = arrayTypes.findIndex((candidate) => value instanceof candidate);
    const offset = arrayBytes;
    arrays.push({ offset, bytes: new Uint8Array(value.buffer, value.byteOffset, value.byteLength) });
    arrayBytes += aligned(value.byteLength);
    return `a${type} ${offset} ${value.byteLength / arrayTypes[type].BYTES_PER_ELEMENT}`;
  });
  const text = new TextEncoder().encode(json);
  const start = aligned(lengthBytes + text.length);
  const frame = new Uint8Array(start + arrayBytes);
  new DataView(frame.buffer).setUint32(0, text.length, true);
  frame.set(text, lengthBytes);
  for (const { offset, bytes } of arrays) frame.set(bytes, start + offset);
  return frame;
}

/** Throws if the frame is not one that `encode` could have made. */
export function decode(frame: ArrayBuffer): unknown {
  const length = new DataView(frame).getUint32(0, true);
  const json = new TextDecoder().decode(new Uint8Array(frame, lengthBytes, length));
  const start = aligned(lengthBytes + length);
  return JSON.parse(json, (_, value: unknown) => {
    if (typeof value !== 'string') return value;
    const content = value.slice(1);
    if (value[0] === 's') return content;
    if (value[0] === 'n') return Number(content);
    const [type, offset, count] = content.split(' ').map(Number);
    return new arrayTypes[type](frame, start + offset, count);
  });
}
