/** The pages of the settings: one for each structured part of a case, and a first one for the rest. The copies of files are no setting. */
import { caseSchema } from '../../solver/case/schema.ts';
import type { CasePath } from '../../solver/errors.ts';
import { inWords } from '../text/words.ts';
import { fieldOf, type ChoiceField, type GroupField, type Member } from './fields.ts';
import { variantOf } from './variants.ts';
import { variantTitle } from './wording.ts';

export interface Section {
  title: string;
  members: Member[];
}

export const caseField = fieldOf(caseSchema) as GroupField;
const isGeneral = ({ key, field }: Member): boolean => field.kind === 'scalar' || key === 'parameters';

export const sections: Section[] = [
  { title: 'Case', members: caseField.members.filter(isGeneral) },
  ...caseField.members
    .filter((member) => !isGeneral(member) && member.key !== 'files')
    .map((member) => ({ title: inWords(member.key), members: [member] })),
];

export const sectionOf = (path: CasePath): Section =>
  sections.find(({ members }) => members.some(({ key }) => key === path[0])) ?? sections[0];

export function physicsTitle(kind: string): string {
  const physics = sectionOf(['physics']).members[0].field as ChoiceField;
  const variant = variantOf(physics, { kind });
  return variant ? variantTitle(variant) : kind;
}
