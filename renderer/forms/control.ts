/** What all the controls of the forms have in common. */
import { computed, inject, nextTick, type ComputedRef, type InjectionKey } from 'vue';
import type { CasePath } from '../../solver/errors.ts';
import { useProblems } from '../state/problems.ts';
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

/** A form that can be on show beside the panel provides a prefix for its ids. */
export const idPrefix: InjectionKey<string> = Symbol('idPrefix');

export function useIds(): { control(path: CasePath): string; problem(position: number): string } {
  const prefix = inject(idPrefix, '');
  return {
    control: (path) => `${prefix}setting${JSON.stringify(path)}`,
    problem: (position) => `${prefix}problem-${position}`,
  };
}

/** The attributes that tie a control to its label and to the problems at its path, or with `deep`, under it. */
export function useControlAttributes(
  props: Pick<ControlProps<unknown>, 'path' | 'label'>,
  deep = false,
): ComputedRef<Record<string, string | undefined>> {
  const [problems, ids] = [useProblems(), useIds()];
  return computed(() => {
    const position = problems.all.findIndex(
      ({ path }) => startsWith(path, props.path) && (deep || path.length === props.path.length),
    );
    return {
      id: ids.control(props.path),
      'aria-label': props.label,
      'aria-invalid': position < 0 ? undefined : 'true',
      'aria-describedby': position < 0 ? undefined : ids.problem(position),
    };
  });
}

/** For before the row that has the cursor is removed: takes the cursor to the button that adds one. */
export function leaveRow({ currentTarget }: Event): void {
  const table = (currentTarget as HTMLElement).closest('section');
  void nextTick(() => table?.querySelector<HTMLElement>(':scope > .add, :scope > ul select')?.focus());
}
