/** A case file's bytes as a case, and the way back from a fault to the place where the user wrote it. */
import { type CasePath, InputError } from '../errors.ts';
import { type DecodedText, decodeText } from '../formats/text.ts';
import { applyOverride, parseOverride, pathText, settleSections } from './overrides.ts';
import { findPosition, JsonError, parseJson, sharedSteps } from './read-json.ts';
import type { Case } from './schema.ts';
import { validateCase } from './validate.ts';

export const largestCaseBytes = 4 * 2 ** 20;

export interface Place {
  file: string;
  line?: number;
  column?: number;
  /** The `--set` that gave the value, or changed a part of it. */
  set?: string;
}

/** An input error whose message starts with its place. */
export class PlacedError extends InputError {
  readonly place: Place;

  constructor({ message, path }: Pick<InputError, 'message' | 'path'>, place: Place) {
    const { file, line, column, set } = place;
    const source = line === undefined ? file : `${file}:${line}:${column}`;
    const parts = [set === undefined ? source : `${source} with --set ${set}`, pathText(path), message];
    super(parts.filter((part) => part !== '').join(': '), path);
    this.place = place;
  }
}

export interface CaseSource {
  case: Case;
  repairs: string[];
  /** For faults that show only once the solver works on the case. */
  placeOf(path: CasePath): Place;
}

function placing<Value>(work: () => Value, placeOf: (error: InputError) => Place): Value {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new PlacedError(error, placeOf(error)) : error;
  }
}

/** In Shift JIS, Big5 and GBK half of a character can be a backslash, so a wrong guess may show as bad syntax. */
function parseDecoded({ text, repairs }: DecodedText): unknown {
  try {
    return parseJson(text);
  } catch (error) {
    if (error instanceof JsonError && repairs.length > 0) {
      error.message += ' The file is not UTF-8, which may be the cause. Save it as UTF-8.';
    }
    throw error;
  }
}

/** `file` names the source in messages. Each of `settings` is the text of one `--set`. */
export function readCase(bytes: Uint8Array, file: string, settings: readonly string[] = []): CaseSource {
  const { text, repairs, written } = placing(
    () => {
      if (bytes.length > largestCaseBytes) {
        throw new InputError(
          `A case file holds at most ${largestCaseBytes / 2 ** 20} MiB. Use fewer points.`,
        );
      }
      const decoded = decodeText(bytes);
      if (decoded.text.trim() === '') throw new InputError('The file is empty. Start from an example.');
      return { ...decoded, written: parseDecoded(decoded) };
    },
    (error) => ({ file, ...(error instanceof JsonError && error.position) }),
  );

  return { ...changeCase(written, file, settings, text), repairs };
}

/** A value with each `--set` applied, as a case. `text` is what it was read from, if the user wrote it. */
export function changeCase(
  written: unknown,
  file: string,
  settings: readonly string[],
  text?: string,
): CaseSource {
  let value = written;
  const changes = settings.map((set) =>
    placing(
      () => {
        const override = parseOverride(set);
        value = applyOverride(value, override);
        return { set, path: override.path };
      },
      () => ({ file, set }),
    ),
  );

  function placeOf(path: CasePath): Place {
    if (path.length === 0) return { file };
    const { depth, ...position } = text === undefined ? { depth: 0 } : findPosition(text, path);
    const change = changes.findLast(
      (candidate) => sharedSteps(candidate.path, path) === Math.min(candidate.path.length, path.length),
    );
    if (!change) return { file, ...position };
    const partlyInFile = depth === path.length && change.path.length > path.length;
    return { file, ...(partlyInFile && position), set: change.set };
  }

  const checked = placing(
    () =>
      validateCase(
        settleSections(
          value,
          changes.map(({ path }) => path),
        ),
      ),
    ({ path }) => placeOf(path),
  );
  return { case: checked, repairs: [], placeOf };
}
