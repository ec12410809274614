/** Numbers as they are shown. */

/** Plain where that is short, and otherwise with an exponent; no trailing zeros. */
export function formatNumber(value: number, digits = 6): string {
  if (!Number.isFinite(value)) return '—';
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const plain = size === 0 || (size >= 1e-3 && size < 10 ** Math.max(digits, 5));
  return plain ? String(rounded) : rounded.toExponential().replace('e+', 'e');
}

/** A result: all its digits are shown, so that 2331.0 under 2979.7 does not look less exact. */
export function formatResult(value: number, digits: number): string {
  const short = formatNumber(value, digits);
  if (value === 0 || !Number.isFinite(value)) return short;
  if (short.includes('e')) return value.toExponential(digits - 1).replace('e+', 'e');
  const padded = value.toPrecision(digits);
  return padded.includes('e') ? short : padded;
}

/** With just enough digits to tell apart values that are `step` from each other. */
export function formatTick(value: number, step: number): string {
  if (Math.abs(value) < 1e-6 * step) return '0';
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(step)) + 2;
  return formatNumber(value, Math.min(Math.max(digits, 1), 15));
}

/** A percentage of the start, or the difference where the start is too near zero for that to mean anything. */
export function formatChange(start: number, current: number): string {
  const difference = current - start;
  const percent = (100 * difference) / Math.abs(start);
  if (difference === 0 || Math.abs(percent) < 0.005) return '0%';
  const text = Math.abs(percent) < 1e4 ? `${formatResult(percent, 3)}%` : formatResult(difference, 3);
  return difference > 0 ? `+${text}` : text;
}

export function formatSeconds(seconds: number): string {
  if (seconds < 99.95) return `${seconds.toFixed(1)} s`;
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)} min ${whole % 60} s`;
}

export const formatBytes = (bytes: number): string =>
  bytes < 999_500 ? `${Math.round(bytes / 1e3)} kB` : `${formatNumber(bytes / 1e6, 3)} MB`;

export const formatCount = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** The largest of 1, 2 or 5 times a power of ten that does not exceed `limit`. */
export function roundStep(limit: number): number {
  const [mantissa, exponent] = limit.toExponential(12).split('e').map(Number);
  return Number(`${[5, 2].find((leading) => leading <= mantissa) ?? 1}e${exponent}`);
}
