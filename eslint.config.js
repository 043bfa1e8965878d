import js from '@eslint/js';
import solid from 'eslint-plugin-solid/configs/typescript';
import globals from 'globals';
import typescript from 'typescript-eslint';

const TESTS = ['**/*.test.ts', '**/testing/**'];
const STAGES = [
  'ingest',
  'store',
  'index',
  'persist',
  'console',
  'promql',
  'remote',
  'compare',
  'rules',
];
const ABOVE_STAGES = ['src', 'api', 'engine'];

/** Imports point one way: src → api → engine → the stages → model. */
function mayNotImport(files, folders) {
  const patterns = [{ regex: '^node:', message: 'Only src/cli uses Node.' }];
  if (folders.length > 0) {
    patterns.push({
      regex: `^(\\.\\./)+(${folders.join('|')})(/|$)`,
      message: 'Imports point one way: see docs/architecture.md.',
    });
  }
  return {
    files: [files],
    ignores: [...TESTS, 'src/cli/**'],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

export default typescript.config(
  { ignores: ['dist', 'test-results'] },
  js.configs.recommended,
  typescript.configs.strict,
  { files: ['src/**/*.tsx'], ...solid },
  { files: ['**/*.{js,mjs}'], languageOptions: { globals: globals.node } },
  { rules: { eqeqeq: 'error', '@typescript-eslint/consistent-type-imports': 'error' } },
  mayNotImport('src/**', ['cli']),
  mayNotImport('workers/**', ['src']),
  mayNotImport('workers/engine/**', ['src', 'api']),
  ...STAGES.map((stage) => mayNotImport(`workers/${stage}/**`, ABOVE_STAGES)),
  mayNotImport('workers/promql/**', [...ABOVE_STAGES, ...STAGES.filter((s) => s !== 'promql')]),
  mayNotImport('workers/store/**', [...ABOVE_STAGES, 'promql', 'ingest', 'persist/indexed-db']),
  mayNotImport('workers/model/**', [...ABOVE_STAGES, ...STAGES]),
);
