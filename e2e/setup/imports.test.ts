import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint({ ruleFilter: ({ ruleId }) => ruleId === 'ferula/allowed-imports' });

test.each([
  ['src/rules/a.ts', "import '../explorer/keys'", /may not import/],
  ['src/rules/a.ts', "import('../compare/open')", /may not import/],
  ['src/data/a.ts', "import '../../workers/store/store'", /may not import/],
  ['src/data/a.ts', "import '../../workers/engine/engine'", /may not import/],
  ['workers/persist/a.ts', "export * from '../promql/dialect'", /may not import/],
  ['workers/store/a.ts', "type A = import('../remote/http').A", /may not import/],
  ['workers/promql/a.ts', "import type { Store } from '../store/store'", /may not import/],
  ['workers/promql/a.ts', 'import(name)', /plain string/],
  ['workers/store/a.ts', "import 'node:fs'", /uses Node/],
  ['workers/utils/a.ts', "import '../model/time'", /Add workers\/utils/],
  ['src/data/a.ts', "import '../../workers/promql/public'", /^$/],
  ['src/data/a.ts', "import type { Engine } from '../../workers/engine/engine'", /^$/],
])('in %s, %s', async (filePath, code, fault) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.map(({ message }) => message).join()).toMatch(fault);
});
