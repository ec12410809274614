/** JSON with comments and trailing commas, and the place of each value in it. */
import { type ParseErrorCode, printParseErrorCode, visit } from 'jsonc-parser';
import { type CasePath, InputError } from '../errors.ts';

/** Both count from 1. */
export interface Position {
  line: number;
  column: number;
}

export class JsonError extends InputError {
  readonly position: Position;

  constructor(message: string, position: Position, path: CasePath = []) {
    super(message, path);
    this.position = position;
  }
}

export const deepestNesting = 32;

const options = { allowTrailingComma: true };
const at = (line: number, column: number): Position => ({ line: line + 1, column: column + 1 });

function symbolMessage(symbol: string): string {
  if (/^['‘’“”„«]/.test(symbol)) return 'Put names and text in straight double quotes (").';
  if (symbol.startsWith('#')) return 'Start a comment with // instead of #.';
  if (/^[-+−]?\.?\d/.test(symbol))
    return `${symbol} is not a JSON number. Write numbers like 0.5, -2 or 1e-3.`;
  if (/^[-+]?(nan|inf|infinity)$/i.test(symbol)) return `${symbol} is not a finite number. Give one that is.`;
  if (symbol.startsWith('```')) return 'Remove the lines with ``` around the case.';
  const invisible = /[\p{C}\p{Z}]/u.exec(symbol)?.[0].codePointAt(0);
  if (invisible !== undefined) {
    const code = invisible.toString(16).toUpperCase().padStart(4, '0');
    return `There is an invisible character (U+${code}) here. Delete it, or type a plain space.`;
  }
  return `Cannot read ${symbol}. Put names, text and expressions in double quotes.`;
}

function syntaxMessage(code: ParseErrorCode, token: string, rest: string): string {
  const name = printParseErrorCode(code);
  switch (name) {
    case 'InvalidSymbol':
      return symbolMessage(/^.[^,\]}\n ]{0,40}/su.exec(rest)?.[0] ?? token);
    case 'InvalidNumberFormat':
    case 'UnexpectedEndOfNumber':
      return symbolMessage(token);
    case 'PropertyNameExpected':
      return /^\d/.test(token)
        ? 'Expected a key in double quotes. If this is part of a number, use a decimal point, not a comma.'
        : 'Expected a key in double quotes.';
    case 'ValueExpected':
      return rest === '' ? 'The text ends where a value is expected.' : 'Expected a value.';
    case 'ColonExpected':
      return 'Expected a colon after the key.';
    case 'CommaExpected':
      return 'Expected a comma or a closing bracket before this.';
    case 'CloseBraceExpected':
      return 'A closing } is missing.';
    case 'CloseBracketExpected':
      return 'A closing ] is missing.';
    case 'EndOfFileExpected':
      return 'There is more after the last closing bracket. Remove it, or check that the brackets pair up.';
    case 'InvalidCommentToken':
    case 'UnexpectedEndOfComment':
      return 'This comment is not closed. End it with */.';
    case 'UnexpectedEndOfString':
      return 'This text is not closed. End it with " on the same line.';
    case 'InvalidUnicode':
    case 'InvalidEscapeCharacter':
      return 'This text has a backslash that starts no valid escape. Write a backslash as \\\\.';
    case 'InvalidCharacter':
      return 'This text holds a tab or another control character. Remove it.';
    case '<unknown ParseErrorCode>':
      return 'This is not valid JSON.';
  }
}

/** Sets an own property even if the key is `__proto__`. */
export function put(container: object, key: string | number, value: unknown): void {
  Object.defineProperty(container, key, { value, enumerable: true, writable: true, configurable: true });
}

export function parseJson(text: string): unknown {
  const top: unknown[] = [];
  const open: object[] = [top];
  let key = '';

  function add(value: unknown): void {
    const container = open[open.length - 1];
    if (Array.isArray(container)) container.push(value);
    else put(container, key, value);
  }
  function begin(container: object, line: number, column: number): void {
    if (open.length > deepestNesting) {
      throw new JsonError(
        `Brackets are nested more than ${deepestNesting} deep. Check that they close.`,
        at(line, column),
      );
    }
    add(container);
    open.push(container);
  }

  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line, column) => begin({}, line, column),
      onArrayBegin: (_offset, _length, line, column) => begin([], line, column),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onLiteralValue: add,
      onObjectProperty(name, _offset, _length, line, column, path) {
        if (Object.hasOwn(open[open.length - 1], name)) {
          throw new JsonError('This key appears twice. Remove or rename one.', at(line, column), [
            ...path(),
            name,
          ]);
        }
        key = name;
      },
      onError(code, offset, length, line, column) {
        const rest = text.slice(offset, offset + 60);
        throw new JsonError(syntaxMessage(code, rest.slice(0, length), rest), at(line, column));
      },
    },
    options,
  );
  return top[0];
}

/** How many steps two paths have in common. */
export function sharedSteps(first: CasePath, second: CasePath): number {
  const parting = first.findIndex(
    (step, depth) => depth >= second.length || String(step) !== String(second[depth]),
  );
  return parting < 0 ? first.length : parting;
}

/** Where a key or list entry stands in valid JSON, or else the closest one around it. `depth` tells which. */
export function findPosition(text: string, path: CasePath): Position & { depth: number } {
  let found = { line: 1, column: 1, depth: -1 };
  function consider(here: CasePath, line: number, column: number): void {
    if (here.length > found.depth && sharedSteps(here, path) === here.length) {
      found = { ...at(line, column), depth: here.length };
    }
  }
  const begin = (
    _offset: number,
    _length: number,
    line: number,
    column: number,
    here: () => CasePath,
  ): void => consider(here(), line, column);
  visit(
    text,
    {
      onObjectBegin: begin,
      onArrayBegin: begin,
      onLiteralValue: (_value, ...place) => begin(...place),
      onObjectProperty: (name, _offset, _length, line, column, here) =>
        consider([...here(), name], line, column),
    },
    options,
  );
  return found;
}
