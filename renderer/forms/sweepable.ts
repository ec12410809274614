import type { Case } from '../../solver/case/schema.ts';
import { caseField, memberOf } from './sections.ts';
import { valueAt } from './values.ts';
import { resolved } from './variants.ts';
import { memberTitle } from './wording.ts';

export interface Sweepable {
  parameter: string;
  title: string;
  /** A range to begin with. */
  from: number;
  to: number;
  count: number;
}

const polar = { from: -4, to: 8, count: 7 };

function around(given: unknown): Pick<Sweepable, 'from' | 'to' | 'count'> {
  const value = Number(valueAt(given, ['value']) ?? given) || 0;
  const usual = value === 0 ? [0, 1] : [value / 2, 1.5 * value].map((end) => Number(end.toPrecision(6)));
  const [from, to] = (valueAt(given, ['range']) as number[] | undefined) ?? usual;
  return { from, to, count: 5 };
}

/** The parameters of a case, and the numbers that its physics has. Incidence comes first. */
export function sweepables({ parameters = {}, physics }: Case): Sweepable[] {
  const form = resolved(memberOf(caseField, 'physics').field, physics);
  const incidence = physics.kind === 'compressible' ? (physics.alpha ?? 0) : undefined;
  const isIncidence = (name: string): boolean =>
    name === (typeof incidence === 'number' ? 'alpha' : incidence);
  const ofPhysics = (form?.kind === 'group' ? form.members : []).flatMap((member) => {
    const { key, field } = member;
    const given = valueAt(physics, [key]);
    const offered = field.kind === 'scalar' && field.text && (typeof given === 'number' || isIncidence(key));
    return offered && !Object.hasOwn(parameters, key)
      ? [{ parameter: key, title: `${memberTitle(member)} (${key})`, ...around(given) }]
      : [];
  });
  const all = [
    ...Object.entries(parameters).map(([name, given]) => ({
      parameter: name,
      title: name,
      ...around(given),
    })),
    ...ofPhysics,
  ];
  return [
    ...all.filter(({ parameter }) => isIncidence(parameter)).map((each) => ({ ...each, ...polar })),
    ...all.filter(({ parameter }) => !isIncidence(parameter)),
  ];
}
