import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { describe, expect, it } from 'vitest';

// The files linted here do not exist, so there is no project to take their types from.
const eslint = new ESLint({ overrideConfig: typescript.configs.disableTypeChecked });

async function broken(filePath: string, code: string) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.map(({ ruleId }) => ruleId);
}

const component = (script: string, template = '<p />') =>
  `<script setup lang="ts">\n${script}\n</script>\n<template>${template}</template>\n`;

describe('the layer rule', () => {
  it.each([
    ['solver/linalg/a.ts', "import '../symbolic/b.ts';"],
    ['solver/geometry/a.ts', "export type { Mesh } from '../mesh/mesh.ts';"],
    ['solver/geometry/a.ts', "export type Mesh = import('../mesh/mesh.ts').Mesh;"],
    ['solver/physics/deep/a.ts', "export * from '../../../solver/linalg/../solve/b.ts';"],
    ['solver/reduction/a.ts', 'await import(`../optimization/b.ts`);'],
    ['solver/errors.ts', "import './linalg/heap.ts';"],
    ['solver/unlisted/a.ts', "import '../errors.ts';"],
    ['solver/process/a.ts', "import '../../main/workspace/api.ts';"],
    ['solver/process/a.ts', "import 'electron';"],
    ['solver/process/a.ts', "import 'vue';"],
    ['solver/process/a.ts', "import 'better-sqlite3';"],
    ['renderer/a.ts', "import '../solver/mesh/mesh.ts';"],
    ['renderer/a.ts', "import 'node:fs';"],
    ['renderer/a.ts', "import 'electron/renderer';"],
    ['renderer/panels/SomePanel.vue', component("import '@babylonjs/core/scene';")],
    ['main/workspace/a.ts', "import 'better-sqlite3';"],
    ['main/browser/a.ts', "await import('electron');"],
    ['main/cli/a.ts', "import '../../renderer/stores/b.ts';"],
  ])('refuses in %s: %s', async (file, code) => {
    expect(await broken(file, code)).toEqual(['swage/layers']);
  });

  it.each([
    ['solver/mesh/a.ts', "import '../geometry/b.ts'; import './b.ts'; import 'delaunator';"],
    ['solver/linalg/a.ts', "import '../errors.ts'; import '../suggest.ts'; import 'node:fs';"],
    ['renderer/a.ts', "export type { Mesh } from '../solver/mesh/mesh.ts';"],
    ['renderer/a.ts', "import '../solver/case/schema.ts'; import '../solver/case/validate.ts';"],
    ['renderer/viewport/a.ts', "import '@babylonjs/core/scene';"],
    ['main/project/a.ts', "import 'better-sqlite3';"],
    ['main/electron/a.ts', "import 'electron'; import '../../solver/errors.ts';"],
  ])('allows in %s: %s', async (file, code) => {
    expect(await broken(file, code)).toEqual([]);
  });
});

describe('the other rules', () => {
  it('asks for return types in the source, and not in tests', async () => {
    const code = 'export function one() { return 1; }';
    expect(await broken('solver/mesh/a.ts', code)).toEqual([
      '@typescript-eslint/explicit-function-return-type',
    ]);
    expect(await broken('test/unit/a.test.ts', code)).toEqual([]);
  });

  it('refuses any, in tests too', async () => {
    expect(await broken('test/unit/a.test.ts', 'export const a: any = 1;')).toEqual([
      '@typescript-eslint/no-explicit-any',
    ]);
  });

  it('refuses text as markup', async () => {
    const code = component("const text = '';", '<p v-html="text" />');
    expect(await broken('renderer/SomePanel.vue', code)).toEqual(['vue/no-v-html']);
  });
});
