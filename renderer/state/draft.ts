/** The case as the forms show it. Edits go to the project as soon as they make a valid case. */
import { defineStore } from 'pinia';
import { computed, nextTick, shallowRef } from 'vue';
import type { Case } from '../../solver/case/schema.ts';
import { caseProblems, type CaseProblem } from '../../solver/case/validate.ts';
import { keepOneSection } from '../forms/airfoil.ts';
import { keepOneBody } from '../forms/body.ts';
import { followRenaming } from '../forms/names.ts';
import { sectionOf, sections } from '../forms/sections.ts';
import { fingerprint, valueAt } from '../forms/values.ts';
import { coalesce } from './coalesce.ts';
import { useMessages } from './messages.ts';
import { perProject, rememberedPerProject, useProject } from './project.ts';
import { ask, failureOf } from './workspace.ts';

export const useDraft = defineStore('draft', () => {
  const [project, messages] = [useProject(), useMessages()];
  /** Edits that the project does not have yet, and the fingerprint of the case they were made to. */
  const unsent = rememberedPerProject<{ base: string; value: unknown } | null>('unsent', null);
  const section = rememberedPerProject('section', sections[0].title);
  /** What the workspace or the solver found wrong with the case as it stands. */
  const reported = perProject(shallowRef<CaseProblem>(), undefined);

  const stored = computed(() => fingerprint(project.entry?.case));
  if (unsent.value?.base !== stored.value) unsent.value = null;

  const value = computed(() => unsent.value?.value ?? project.entry?.case);
  const settled = computed(() => unsent.value === null);

  const faults = computed((): CaseProblem[] =>
    (value.value ? caseProblems(value.value) : []).map(({ path, message }) => ({
      path,
      message: valueAt(value.value, path) === '' ? 'Enter a value.' : message,
    })),
  );
  const problems = computed(() => (reported.value ? [...faults.value, reported.value] : faults.value));
  /** Whether there are edits that the project cannot take. */
  const refused = computed(() => !settled.value && problems.value.length > 0);

  const send = coalesce(async () => {
    const [sent, entry] = [unsent.value, project.entry];
    if (!sent || !entry || faults.value.length > 0) return;
    try {
      project.state = await ask('updateCase', { caseId: entry.id, case: sent.value as Case });
      unsent.value = unsent.value === sent ? null : unsent.value && { ...unsent.value, base: stored.value };
    } catch (error) {
      if (unsent.value === sent) reported.value = failureOf(error);
    }
  });

  function edit(next: unknown): void {
    unsent.value = {
      base: stored.value,
      value: followRenaming(value.value, keepOneBody(value.value, keepOneSection(value.value, next))),
    };
    reported.value = undefined;
    messages.clearErrors();
    void send();
  }

  /** Goes back to the last valid case. */
  function revert(): void {
    unsent.value = null;
    reported.value = undefined;
  }

  /** Turns to the first problem and puts the cursor in its field. */
  async function reveal(): Promise<void> {
    if (problems.value.length === 0) return;
    section.value = sectionOf(problems.value[0].path).title;
    await nextTick();
    document.querySelector<HTMLElement>('#settings [aria-invalid="true"]')?.focus();
    document.querySelector('#settings .problem')?.scrollIntoView({ block: 'nearest' });
  }

  /** Whether the project now has the case that the forms show. */
  async function flush(): Promise<boolean> {
    await send();
    return settled.value;
  }

  void send();

  return { value, section, settled, reported, problems, refused, edit, revert, flush, reveal };
});
