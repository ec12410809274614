/** The bytes of a text file as text. Every reader of a text format starts here. */
import { InputError } from '../errors.ts';

export interface DecodedText {
  /** With no byte-order mark, and every line ended by \n alone. */
  text: string;
  /** What had to be assumed, for the user to see. */
  repairs: string[];
}

const sniffedBytes = 512;

/** Without a mark, UTF-16 shows by the zero half of its ASCII characters. */
function unicodeEncoding(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const start = bytes.subarray(0, sniffedBytes);
  const mostlyZero = (parity: number): boolean =>
    start.filter((byte, position) => byte === 0 && position % 2 === parity).length > start.length / 4;
  if (mostlyZero(1)) return 'utf-16le';
  return mostlyZero(0) ? 'utf-16be' : 'utf-8';
}

function decodeBytes(bytes: Uint8Array): DecodedText {
  const encoding = unicodeEncoding(bytes);
  try {
    return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes), repairs: [] };
  } catch {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    if (marked || encoding !== 'utf-8') {
      throw new InputError(`The file is not valid ${encoding.toUpperCase()} text. Save it again as UTF-8.`);
    }
    return {
      text: new TextDecoder('windows-1252').decode(bytes),
      repairs: [
        'The file is not UTF-8, so it was read as Windows-1252. If names look wrong, save it as UTF-8.',
      ],
    };
  }
}

export function decodeText(bytes: Uint8Array): DecodedText {
  const { text, repairs } = decodeBytes(bytes);
  if (text.includes('\0')) {
    throw new InputError(
      'The file is not text in UTF-8, UTF-16 or a code page. Save it as plain UTF-8 text.',
    );
  }
  // DOS programs end a file with Ctrl-Z.
  const body = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  return { text: body.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n'), repairs };
}
