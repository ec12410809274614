import { editableMembers, leadOf, type Field, type Member, type RecordField } from './fields.ts';
import { resolved } from './variants.ts';

export interface RowLayout {
  name?: Member;
  /** The item itself, if it is no object. */
  plain?: Field;
  /** The main member, if it fits on the line. */
  lead?: Member;
  /** The item, if it is a table of its own. */
  table?: RecordField;
  below: Member[];
  /** Rows that may hold many points start folded, and show a summary of this member. */
  foldedKey?: string;
}

const holdsPoints = (field: Field): boolean =>
  field.kind === 'group' && field.members.some((member) => member.field.kind === 'points');

const fitsOnLine = (field: Field): boolean =>
  field.kind === 'scalar' || (field.kind === 'vector' && !field.item.text);

export function rowLayout(field: Field, value: unknown): RowLayout {
  const variant = resolved(field, value);
  if (variant?.kind === 'record') return { table: variant, below: [] };
  if (variant?.kind !== 'group')
    return { plain: variant?.kind === 'constant' ? undefined : variant, below: [] };
  const members = editableMembers(variant);
  const name = members.find(({ key }) => key === 'name');
  const main = leadOf(variant);
  // One end of a stretch means nothing without the other.
  const lead = main && main.key !== 'from' && fitsOnLine(main.field) ? main : undefined;
  const folds = (field.kind === 'choice' ? field.variants : [field]).some(holdsPoints);
  return {
    name,
    lead,
    below: members.filter((member) => member !== name && member !== lead),
    foldedKey: folds && !lead ? main?.key : undefined,
  };
}
