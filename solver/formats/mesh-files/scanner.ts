/** Reads the numbers and words of a mesh file straight from its bytes, as text or in binary. */
import { InputError } from '../../errors.ts';
import { decodeText } from '../text.ts';

const [NEWLINE, RETURN, SPACE, PLUS, MINUS, DOT, ZERO] = [...'\n\r +-.0'].map((sign) => sign.charCodeAt(0));
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;
const LONGEST_WORD = 200;

export class Scanner {
  readonly bytes: Uint8Array;
  readonly repairs = new Set<string>();
  at = 0;
  /** Where the latest record starts. */
  place = 0;
  /** What is being read, for messages. */
  subject = 'the file';
  /** Whether numbers are now in binary. Once they have been, places are told in bytes. */
  binary = false;
  layout?: { readonly littleEndian: boolean; readonly sizeBytes: number };
  readonly #view: DataView;

  constructor(given: Uint8Array) {
    const wide = given[0] >= 0xfe || given[0] === 0 || given[1] === 0;
    const bytes = (this.bytes = wide ? new TextEncoder().encode(decodeText(given).text) : given);
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    while (bytes[this.at] === 0xef && bytes[this.at + 1] === 0xbb && bytes[this.at + 2] === 0xbf)
      this.at += 3;
  }

  locate(place: number): string {
    if (this.layout) return `byte ${place}`;
    const { bytes } = this;
    let line = 1;
    for (let i = 0; i < place; i++)
      if (bytes[i] === NEWLINE || (bytes[i] === RETURN && bytes[i + 1] !== NEWLINE)) line++;
    return `line ${line}`;
  }

  fault(message: string, place = this.place): InputError {
    return new InputError(`${this.locate(place).replace(/^./, (first) => first.toUpperCase())}: ${message}`);
  }

  truncated(): InputError {
    let end = this.bytes.length;
    while (!this.layout && end > 0 && this.bytes[end - 1] <= SPACE) end--;
    return this.fault(
      `The file ends in the middle of ${this.subject}: it is truncated. Save or copy it again.`,
      end,
    );
  }

  /** Goes to the start of the next record. False at the end of the file. */
  next(): boolean {
    const { bytes } = this;
    let { at } = this;
    if (!this.binary) while (at < bytes.length && bytes[at] <= SPACE) at++;
    this.at = this.place = at;
    return at < bytes.length;
  }

  begin(): void {
    if (!this.next()) throw this.truncated();
  }

  /** Whether the line has nothing more. */
  atLineEnd(): boolean {
    const { bytes } = this;
    let { at } = this;
    while (at < bytes.length && bytes[at] <= SPACE && bytes[at] !== NEWLINE && bytes[at] !== RETURN) at++;
    this.at = at;
    return at >= bytes.length || bytes[at] <= SPACE;
  }

  end(): void {
    if (!this.binary && !this.atLineEnd())
      throw this.fault(`This line has more values than it should in ${this.subject}. Save the mesh again.`);
  }

  skipLine(): void {
    const { bytes } = this;
    let { at } = this;
    while (at < bytes.length && bytes[at] !== NEWLINE && bytes[at] !== RETURN) at++;
    this.at = at + (bytes[at] === RETURN && bytes[at + 1] === NEWLINE ? 2 : 1);
  }

  /** The rest of the line, trimmed. */
  line(): string {
    const start = this.at;
    this.skipLine();
    const own = this.bytes.subarray(start, Math.min(this.at, start + 10 * LONGEST_WORD));
    const { text, repairs } = decodeText(own.map((byte) => Math.max(byte, SPACE)));
    for (const repair of repairs) this.repairs.add(repair);
    return text.trim();
  }

  /** Refuses a count of items that cannot fit in the rest of the file, at so many bytes each. */
  room(count: number, bytesEach: number): number {
    if (count >= 0 && count * bytesEach <= this.bytes.length - this.at + 1) return count;
    throw this.fault(
      count < 0
        ? `The count ${count} in ${this.subject} is negative. Save the mesh again.`
        : `The count ${count} in ${this.subject} is more than the rest of the file can hold: it is truncated, or the count is wrong. Save or copy it again.`,
    );
  }

  integer(): number {
    if (this.binary) return this.#view.getInt32(this.#take(4), this.layout?.littleEndian);
    if (this.atLineEnd()) throw this.#unexpected('');
    const { bytes } = this;
    const sign = bytes[this.at] === MINUS ? -1 : 1;
    const first = sign < 0 || bytes[this.at] === PLUS ? this.at + 1 : this.at;
    let at = first;
    let value = 0;
    for (; at < bytes.length && bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++)
      value = 10 * value + bytes[at] - ZERO;
    if (at === first || at > first + 15 || bytes[at] > SPACE) throw this.#unexpected('a whole number');
    this.at = at;
    return sign * value;
  }

  /** An integer that a binary file stores as a size_t. */
  size(): number {
    if (!this.binary || this.layout?.sizeBytes !== 8) return this.integer();
    const [at, { littleEndian }] = [this.#take(8), this.layout];
    const first = this.#view.getUint32(at, littleEndian);
    const second = this.#view.getUint32(at + 4, littleEndian);
    return littleEndian ? first + 2 ** 32 * second : 2 ** 32 * first + second;
  }

  /** It may be infinite or NaN only in a binary file. */
  real(): number {
    if (this.binary) return this.#view.getFloat64(this.#take(8), this.layout?.littleEndian);
    if (this.atLineEnd()) throw this.#unexpected('');
    const { bytes } = this;
    const sign = bytes[this.at] === MINUS ? -1 : 1;
    let at = sign < 0 ? this.at + 1 : this.at;
    let [mantissa, digits, decimals] = [0, 0, -1];
    for (; at < bytes.length; at++) {
      const digit = bytes[at] - ZERO;
      if (bytes[at] === DOT && decimals < 0) decimals = 0;
      else if (digit < 0 || digit > 9) break;
      else {
        mantissa = 10 * mantissa + digit;
        digits++;
        if (decimals >= 0) decimals++;
      }
    }
    // The quotient of two exact doubles is rounded correctly (Clinger, 1990).
    if (
      !(bytes[at] > SPACE) &&
      digits > 0 &&
      mantissa <= Number.MAX_SAFE_INTEGER &&
      decimals < POWERS.length
    ) {
      this.at = at;
      return (sign * mantissa) / POWERS[Math.max(0, decimals)];
    }
    const word = this.#word();
    const value = DECIMAL.test(word) ? Number(word.replace(/d/i, 'e')) : NaN;
    if (!Number.isFinite(value)) throw this.#unexpected('a number');
    this.at += word.length;
    return value;
  }

  skipReal(): void {
    if (this.binary) this.#take(8);
    else if (this.atLineEnd()) throw this.#unexpected('');
    else this.at += this.#word().length;
  }

  #take(length: number): number {
    if (this.at + length > this.bytes.length) throw this.truncated();
    return (this.at += length) - length;
  }

  #word(): string {
    let end = this.at;
    while (this.bytes[end] > SPACE && end < this.at + LONGEST_WORD) end++;
    return Reflect.apply(String.fromCharCode, undefined, this.bytes.subarray(this.at, end)) as string;
  }

  /** Of the word that stands in place of what is `wanted`, or of the end of the line. */
  #unexpected(wanted: string): InputError {
    const [word, { place }] = [this.#word(), this];
    this.at += word.length;
    if (!this.next() && !/^[$a-z]{2}/i.test(word)) return this.truncated();
    if (word === '')
      return this.fault(`This line has too few values for ${this.subject}. Save the mesh again.`, place);
    const advice = word.includes(',')
      ? 'Write decimals with a point, and part values by spaces.'
      : /^(\$|[a-z_]{4})/i.test(word)
        ? 'There are fewer entries than the count says. Save the mesh again.'
        : 'Save the mesh again.';
    return this.fault(
      `Expected ${wanted} in ${this.subject}, but found "${word.slice(0, 40)}". ${advice}`,
      place,
    );
  }
}
