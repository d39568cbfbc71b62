// Lint rules, including the layering that docs/architecture.md describes.
import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** A folder of core/ may import only from those before it. */
const LAYERS = [
  'text',
  'cobol',
  'syntax',
  'mainframe',
  'analysis',
  'runtime',
  'sandbox',
  'testing',
  'refactor',
  'assistant',
  'reports',
  'store',
  'workbench',
  'hosts',
];

/** These layers are handed text and return data. */
const WITHOUT_IO = new Set(['text', 'cobol', 'syntax', 'mainframe', 'analysis']);

const NO_IO = {
  regex: '^(node:)?(fs|child_process|net|https?|os|worker_threads)(/|$)',
  message: 'The language layers do no I/O.',
};

const layerRules = LAYERS.map((layer, position) => {
  const forbidden = [...LAYERS.slice(position + 1), 'renderer', 'electron', 'build', 'test'];
  const later = { regex: `^(\\.\\./)+(${forbidden.join('|')})/`, message: `core/${layer} may not know later layers.` };
  return {
    files: [`core/${layer}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: WITHOUT_IO.has(layer) ? [later, NO_IO] : [later] }] },
  };
});

export default defineConfig(
  { ignores: ['dist/', 'release/'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['{core,renderer,electron,build}/**/*.{ts,tsx}'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'max-lines': ['error', { max: 500 }],
    },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  layerRules,
  {
    files: ['renderer/**/*.{ts,tsx}'],
    languageOptions: { globals: globals.browser },
    plugins: { 'react-hooks': reactHooks },
    rules: {
      'react-hooks/rules-of-hooks': 'error',
      'react-hooks/exhaustive-deps': 'error',
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '/core/(?!workbench/api/)|^node:|^electron$', message: 'The page knows only the workbench API.' },
            { regex: '/core/workbench/api/', allowTypeImports: true, message: 'Import only types from the API.' },
          ],
        },
      ],
    },
  },
  {
    // The editor colours and lines up text on each keystroke, and must agree with the front end on widths and words.
    files: ['renderer/editor/lexicon.ts'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: '/core/(?!text/columns|cobol/reserved|cobol/source/line-columns)',
              message: 'Only widths and reserved words.',
            },
          ],
        },
      ],
    },
  },
);
