/** What all the controls of the forms have in common. */
import { computed, type ComputedRef } from 'vue';
import type { CasePath } from '../../solver/errors.ts';
import { useDraft } from '../state/draft.ts';
import { startsWith } from './values.ts';

export interface ControlProps<Shape> {
  field: Shape;
  value: unknown;
  path: CasePath;
  /** Names the control in full, for those who cannot see where it stands. */
  label: string;
}

export interface ControlEvents {
  edit: [value: unknown];
}

export const controlId = (path: CasePath): string => `setting${JSON.stringify(path)}`;
export const problemId = (position: number): string => `problem-${position}`;

/** The attributes that tie a control to its label and to the problems at its path, or with `deep`, under it. */
export function useControlAttributes(
  props: Pick<ControlProps<unknown>, 'path' | 'label'>,
  deep = false,
): ComputedRef<Record<string, string | undefined>> {
  const draft = useDraft();
  return computed(() => {
    const position = draft.problems.findIndex(
      ({ path }) => startsWith(path, props.path) && (deep || path.length === props.path.length),
    );
    return {
      id: controlId(props.path),
      'aria-label': props.label,
      'aria-invalid': position < 0 ? undefined : 'true',
      'aria-describedby': position < 0 ? undefined : problemId(position),
    };
  });
}
