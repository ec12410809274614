/** The units that go with a case's length unit: seconds, and newtons or pounds of force. */
import { lengthUnit } from '../formats/units.ts';

/** With L for the length unit, F for force, P for power and T for temperature. */
const patterns = {
  length: 'L',
  angle: '°',
  velocity: 'L/s',
  acceleration: 'L/s²',
  force: 'F',
  moment: 'F·L',
  stress: 'F/L²',
  forcePerVolume: 'F/L³',
  density: 'F·s²/L⁴',
  viscosity: 'F·s/L²',
  temperature: 'T',
  conductivity: 'P/(L·T)',
  heatFlux: 'P/L²',
  heatTransfer: 'P/(L²·T)',
  powerPerVolume: 'P/L³',
};

export type Dimension = keyof typeof patterns;

/** By the DXF code of a length unit: its symbol, and the units that have a name of their own. */
const systems: Partial<
  Record<number, { length: string; power?: string } & Partial<Record<Dimension, string>>>
> = {
  1: { length: 'in', force: 'lbf', stress: 'psi', viscosity: 'psi·s' },
  2: { length: 'ft', force: 'lbf', density: 'slug/ft³' },
  10: { length: 'yd', force: 'lbf' },
  4: { length: 'mm', power: 'mW', stress: 'MPa', density: 't/mm³', viscosity: 'MPa·s' },
  5: { length: 'cm' },
  6: { length: 'm', power: 'W', stress: 'Pa', density: 'kg/m³', viscosity: 'Pa·s' },
  7: { length: 'km', power: 'kW' },
  12: { length: 'nm', power: 'nW' },
  13: { length: 'µm', power: 'µW' },
  14: { length: 'dm' },
};

/** Of a length unit that is not known, only lengths and angles have one. */
export function unitOf(dimension: Dimension, unit = 'm'): string | undefined {
  const system = systems[lengthUnit(unit)?.dxfCode ?? 0];
  if (dimension === 'angle') return patterns.angle;
  if (!system) return dimension === 'length' ? unit : undefined;
  const { length, force = 'N', power = `(${force}·${length}/s)` } = system;
  // Only differences of temperature matter, so Celsius serves where kelvins do.
  const degree = force === 'lbf' ? '°F' : dimension === 'temperature' ? '°C' : 'K';
  const symbols: Record<string, string> = { L: length, F: force, P: power, T: degree };
  return system[dimension] ?? patterns[dimension].replace(/[LFPT]/g, (letter) => symbols[letter]);
}
