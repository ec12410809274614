/** What a command prints when it ends, for a person or for a script. */
import type { Place } from '../../solver/case/read.ts';
import { failureOf } from '../../solver/process/channel.ts';

export interface Result {
  /** For `--json`. */
  data: object;
  lines: string[];
  /** Goes to standard error in either form. */
  complaint?: string;
  /** 0 unless given. */
  exitStatus?: 0 | 1 | 2;
}

/** Names come from files that anyone may have written, and a terminal would act on their control characters. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, '\uFFFD');

/** `data` is what is known of the work in spite of the error. */
export function failed(error: unknown, data: object = {}): Result {
  const failure = failureOf(error);
  const place = error instanceof Error && 'place' in error ? (error.place as Place) : undefined;
  return {
    data: { ...data, error: { ...failure, ...place } },
    lines: [],
    complaint: failure.message,
    exitStatus: failure.cause === 'input' ? 2 : 1,
  };
}

export function print({ data, lines, complaint, exitStatus = 0 }: Result, json: boolean): void {
  if (complaint !== undefined) process.stderr.write(`Error: ${printable(complaint)}\n`);
  const printed = json ? [JSON.stringify(data)] : lines.map(printable);
  process.stdout.write(printed.map((line) => `${line}\n`).join(''));
  process.exitCode = exitStatus;
}

export const figure = (value: number, digits = 8): string => String(Number(value.toPrecision(digits)));

export const counted = (count: number, noun: string): string =>
  `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;

/** Indented, with the columns lined up. */
export function table(rows: string[][]): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const widths = Array.from({ length: Math.max(0, ...rows.map(({ length }) => length)) }, (_, column) =>
    width(column),
  );
  return rows.map((row) =>
    `  ${row.map((cell, column) => cell.padEnd(widths[column])).join('  ')}`.trimEnd(),
  );
}
