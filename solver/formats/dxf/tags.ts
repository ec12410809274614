/** A DXF file as its pairs of a group code and a value, whether it is text or binary. */
import { InputError } from '../../errors.ts';
import { decodeText } from '../text.ts';

export interface Tag {
  readonly code: number;
  readonly value: string;
  /** The line of the value, or its byte in a binary file. */
  readonly at: number;
}

export interface Tags {
  readonly tags: Iterable<Tag>;
  /** What `at` counts. */
  readonly counts: 'line' | 'byte';
  readonly repairs: string[];
}

const binaryMark = 'AutoCAD Binary DXF\r\n\x1a\0';
const latin = (bytes: Uint8Array): string => new TextDecoder('latin1').decode(bytes);

export const shown = (text: string): string => `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;

const namedPages: Partial<Record<string, string>> = {
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
  866: 'ibm866',
};

/** Before AutoCAD 2007 a file's text is in the code page that its header names. */
function codePage(bytes: Uint8Array): TextDecoder | undefined {
  const header = latin(bytes.subarray(0, 2 ** 16));
  const page = /\$DWGCODEPAGE[^a-z]{1,20}(?:ansi_|dos)(\d+)/i.exec(header)?.[1] ?? '';
  const label = /^(874|125[0-8])$/.test(page) ? `windows-${page}` : namedPages[page];
  return label === undefined ? undefined : new TextDecoder(label);
}

/** Characters outside the code page are \U+ and four hexadecimal digits, or \M+, a page and two bytes of it. */
export const unescaped = (text: string): string =>
  text
    .replace(/\\U\+([0-9a-f]{4})/gi, (_, digits: string) => String.fromCharCode(parseInt(digits, 16)))
    .replace(/\\M\+([1235])([0-9a-f]{2})([0-9a-f]{2})/gi, (_, page: string, high: string, low: string) =>
      new TextDecoder(namedPages[[932, 950, 949, 0, 936][Number(page) - 1]]).decode(
        Uint8Array.of(parseInt(high, 16), parseInt(low, 16)),
      ),
    );

function* textTags(text: string): Generator<Tag> {
  let [position, line] = [0, 0];
  const nextLine = (): string => {
    const [start, end] = [position, text.indexOf('\n', position)];
    position = (end < 0 ? text.length : end) + 1;
    line++;
    return text.slice(start, position).trim();
  };
  for (let first = true; position < text.length;) {
    const code = nextLine();
    if (code === '') continue;
    if (!/^-?\d{1,4}$/.test(code)) {
      const advice = first
        ? 'This is no DXF file. Export the drawing as DXF.'
        : 'A line is missing or extra before it. Export the drawing again.';
      throw new InputError(`Line ${line} should hold a group code, not ${shown(code)}. ${advice}`);
    }
    first = false;
    const value = nextLine();
    yield { code: Number(code), value, at: line };
  }
}

type Encoding = 'text' | 'double' | 'chunk' | 1 | 2 | 4 | 8;

/** The first group code of each run that shares an encoding; a number is the width of an integer. */
// prettier-ignore
const encodings: [number, Encoding][] = [
  [0, 'text'], [10, 'double'], [60, 2], [90, 4], [100, 'text'], [110, 'double'], [160, 8], [170, 2],
  [210, 'double'], [270, 2], [290, 1], [300, 'text'], [310, 'chunk'], [320, 'text'], [370, 2], [390, 'text'],
  [400, 2], [410, 'text'], [420, 4], [430, 'text'], [440, 4], [460, 'double'], [470, 'text'], [1004, 'chunk'],
  [1005, 'text'], [1010, 'double'], [1060, 2], [1071, 4],
];

function* binaryTags(bytes: Uint8Array): Generator<Tag> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [unicode, page] = [new TextDecoder(), codePage(bytes) ?? new TextDecoder('windows-1252')];
  let position = binaryMark.length;
  const take = (length: number): number => (position += length) - length;
  // Up to R12 a group code is one byte, or 255 and then two.
  const narrow = bytes[position + 1] !== 0 && bytes[position + 1] !== 3;
  function value(encoding: Encoding): string | number {
    if (encoding === 'double') return view.getFloat64(take(8), true);
    if (encoding === 2) return view.getInt16(take(2), true);
    if (encoding === 4) return view.getInt32(take(4), true);
    if (encoding !== 'text')
      return view.getUint8(take(encoding === 'chunk' ? 1 + view.getUint8(position) : encoding));
    const end = bytes.indexOf(0, position);
    const letters = bytes.subarray(take((end < 0 ? bytes.length : end) + 1 - position), position - 1);
    const text = unicode.decode(letters);
    return (text.includes('\uFFFD') ? page.decode(letters) : text).trim();
  }
  try {
    for (;;) {
      const short = narrow ? view.getUint8(take(1)) : 255;
      const code = short === 255 ? view.getUint16(take(2), true) : short;
      const at = position;
      yield { code, at, value: String(value(encodings.findLast(([first]) => first <= code)?.[1] ?? 'text')) };
    }
  } catch (error) {
    // Reading past the last byte ends the tags. Whether that is too early shows in the sections.
    if (!(error instanceof RangeError)) throw error;
  }
}

export function readTags(bytes: Uint8Array): Tags {
  const start = latin(bytes.subarray(0, binaryMark.length));
  if (start === binaryMark) return { tags: binaryTags(bytes), counts: 'byte', repairs: [] };
  if (/^AC[12][.\d]\d/.test(start)) {
    throw new InputError(
      'This is a DWG file, which Swage does not read. Save it as DXF in your CAD program, or convert it with "dwg2dxf" of LibreDWG.',
    );
  }
  const decoded = decodeText(bytes);
  const page = decoded.repairs.length > 0 ? codePage(bytes) : undefined;
  const text = page?.decode(bytes).replace(/\r\n?/g, '\n') ?? decoded.text;
  // A second conversion to Windows line ends doubles each of them.
  const single = /^ *\d+\n\n[^\n]+\n\n/.test(text) ? text.replaceAll('\n\n', '\n') : text;
  return { tags: textTags(single), counts: 'line', repairs: page ? [] : decoded.repairs };
}
