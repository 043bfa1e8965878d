import { dirname, relative, resolve } from 'node:path';
import js from '@eslint/js';
import solid from 'eslint-plugin-solid/configs/typescript';
import globals from 'globals';
import typescript from 'typescript-eslint';

const under = (top) => (names) => names.split(' ').map((name) => `${top}/${name}`);
const [src, workers] = [under('src'), under('workers')];
const KITS = src('query explain metrics table graph sources ui');
const STAGES = workers('ingest remote promql store index persist');
const FEATURES = workers(
  'compare dashboard rank scrape rules explain export console demo promqltest',
);

/**
 * What each folder may import, beside itself and `workers/model`. A folder may name only those
 * below it, so there can be no cycle. The page may also import `FOR_THE_PAGE`.
 */
const IMPORTS = {
  'src/main.tsx': src('app ui'),
  'src/cli': [...workers('api engine'), ...FEATURES, ...STAGES],
  'src/app': [...src('explorer overview dashboards compare rules data demo'), ...KITS],

  'src/explorer': KITS,
  'src/overview': KITS,
  'src/dashboards': KITS,
  'src/compare': KITS,
  'src/rules': KITS,
  'src/data': KITS,
  'src/demo': KITS,

  'src/query': src('metrics graph sources ui'),
  'src/explain': src('sources ui'),
  'src/metrics': src('sources ui'),
  'src/table': src('ui'),
  'src/graph': src('ui'),
  'src/sources': [...src('ui'), ...workers('bridge')],
  'src/ui': [],

  'workers/engine.worker.ts': workers('bridge engine persist'),
  'workers/api': workers('engine console ingest remote promql'),
  'workers/bridge': workers('persist'),
  'workers/engine': [...FEATURES, ...STAGES],

  'workers/compare': workers('remote promql'),
  'workers/dashboard': workers('ingest promql'),
  'workers/rank': workers('promql'),
  'workers/scrape': workers('ingest remote persist'),
  'workers/rules': workers('ingest remote promql store persist'),
  'workers/explain': workers('promql'),
  'workers/export': workers('ingest promql store'),
  'workers/console': workers('ingest store index'),
  'workers/demo': [],
  'workers/promqltest': workers('ingest promql'),

  'workers/ingest': workers('store'),
  'workers/remote': workers('promql'),
  'workers/promql': [],
  'workers/store': workers('index persist'),
  'workers/index': [],
  'workers/persist': [],
  'workers/model': [],
};
const FOR_THE_PAGE = /^workers\/\w+\/public$/;

Object.entries(IMPORTS).forEach(([folder, allowed], row, rows) => {
  const above = allowed.find((target) => !rows.slice(row + 1).some(([name]) => name === target));
  if (above) throw new Error(`${folder} may not name ${above}, which is not below it in IMPORTS.`);
});

const fromRoot = (...path) => relative(import.meta.dirname, resolve(...path)).replaceAll('\\', '/');
const folderOf = (path) => path.split('/', 2).join('/');

function faultOf(file, specifier, isType) {
  const folder = folderOf(fromRoot(file));
  if (!(folder in IMPORTS)) return `Add ${folder} to IMPORTS in eslint.config.js.`;
  if (specifier.startsWith('node:') && folder !== 'src/cli') return 'Only src/cli uses Node.';
  if (!specifier.startsWith('.')) return undefined;
  const path = fromRoot(dirname(file), specifier);
  const allowed = [folder, 'workers/model', 'package.json', ...IMPORTS[folder]];
  const isOpenToPage = FOR_THE_PAGE.test(path) || (isType && path === 'workers/engine/engine');
  if (allowed.includes(folderOf(path)) || (folder.startsWith('src/') && isOpenToPage))
    return undefined;
  return `${folder} may not import ${path}: see IMPORTS in eslint.config.js.`;
}

const allowedImports = {
  create(context) {
    function check(node) {
      if (!node.source) return;
      const { value } = node.source;
      const isType = (node.importKind ?? node.exportKind) === 'type';
      const message =
        typeof value === 'string'
          ? faultOf(context.filename, value, isType)
          : 'Import a plain string, so that it can be checked.';
      if (message) context.report({ node, message });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
      TSImportType: check,
    };
  },
};

export default typescript.config(
  { ignores: ['dist', 'test-results'] },
  js.configs.recommended,
  typescript.configs.strict,
  { files: ['src/**/*.tsx'], ...solid },
  { files: ['**/*.{js,mjs}'], languageOptions: { globals: globals.node } },
  { rules: { eqeqeq: 'error', '@typescript-eslint/consistent-type-imports': 'error' } },
  {
    files: ['{src,workers}/**/*.{ts,tsx}'],
    ignores: ['**/*.test.ts', '**/testing/**'],
    plugins: { ferula: { rules: { 'allowed-imports': allowedImports } } },
    rules: { 'ferula/allowed-imports': 'error' },
  },
);
