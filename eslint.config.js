import js from '@eslint/js';
import vue from 'eslint-plugin-vue';
import { defineConfig, globalIgnores } from 'eslint/config';
import typescript from 'typescript-eslint';
import { layers } from './.ci/layers.js';

const source = (extensions) => [`{main,renderer,solver}/**/*.${extensions}`];

export default defineConfig(
  globalIgnores(['dist', 'release']),
  js.configs.recommended,
  typescript.configs.recommended,
  vue.configs['flat/recommended'],
  // Prettier owns the layout.
  { rules: vue.configs['no-layout-rules'].rules },
  {
    linterOptions: { reportUnusedDisableDirectives: 'error' },
    rules: {
      eqeqeq: ['error', 'smart'],
      'no-eval': 'error',
      'max-lines': ['error', 400],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      '@typescript-eslint/no-import-type-side-effects': 'error',
    },
  },
  {
    files: ['**/*.js'],
    languageOptions: { globals: { console: false, process: false, URL: false } },
  },
  {
    files: ['**/*.vue'],
    languageOptions: { parserOptions: { parser: typescript.parser } },
    rules: {
      'vue/no-v-html': 'error',
      'vue/block-lang': ['error', { script: { lang: 'ts' } }],
      // With typed props, an absent optional one is undefined, as in any other type.
      'vue/require-default-prop': 'off',
    },
  },
  {
    files: source('{js,ts,vue}'),
    plugins: { swage: { rules: { layers } } },
    // The type checker knows each runtime's globals.
    rules: { 'swage/layers': 'error', 'no-undef': 'off' },
  },
  {
    files: source('{ts,vue}'),
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    // AssemblyScript allows decorators such as @inline on functions. TypeScript's parser does not.
    files: ['solver/linalg/kernels/**/*.ts'],
    processor: {
      preprocess: (text) => [text.replace(/(?<=^ *)@[\w.]+/gm, (decorator) => ' '.repeat(decorator.length))],
      postprocess: (messages) => messages.flat(),
    },
  },
  {
    // Rules that need types are slow, so they run only where the asynchronous work is.
    files: ['main/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
    },
  },
);
