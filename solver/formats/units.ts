/** The length units that drawing formats know. A case's unit is free text, so it may be none of them. */

export interface LengthUnit {
  millimetres: number;
  /** The value of $INSUNITS in a DXF header. */
  dxfCode: number;
}

const units: (LengthUnit & { names: RegExp })[] = [
  { names: /^(m|met(er|re)s?)$/iu, millimetres: 1e3, dxfCode: 6 },
  { names: /^(km|kilomet(er|re)s?)$/iu, millimetres: 1e6, dxfCode: 7 },
  { names: /^(dm|decimet(er|re)s?)$/iu, millimetres: 100, dxfCode: 14 },
  { names: /^(cm|centimet(er|re)s?)$/iu, millimetres: 10, dxfCode: 5 },
  { names: /^(mm|millimet(er|re)s?)$/iu, millimetres: 1, dxfCode: 4 },
  { names: /^([uµ]m|microns?|micromet(er|re)s?)$/iu, millimetres: 1e-3, dxfCode: 13 },
  { names: /^(nm|nanomet(er|re)s?)$/iu, millimetres: 1e-6, dxfCode: 12 },
  { names: /^(in|inch(es)?)$/iu, millimetres: 25.4, dxfCode: 1 },
  { names: /^(ft|foot|feet)$/iu, millimetres: 304.8, dxfCode: 2 },
  { names: /^(yd|yards?)$/iu, millimetres: 914.4, dxfCode: 10 },
];

export const lengthUnit = (name: string): LengthUnit | undefined =>
  units.find(({ names }) => names.test(name.trim()));
