import { runScript } from '../../../workers/engine/scripts';
import { dialectOf } from '../../../workers/promql/dialect';
import { usageError } from '../arguments';
import { defineCommand } from '../command';
import { openInputFiles, textOf } from '../input-files';
import { DIALECT_OPTION } from '../options';
import { note, print } from '../output';

export const test = defineCommand({
  usage: 'test SCRIPT… [OPTIONS]',
  summary: 'Run promqltest scripts through the store and the evaluator.',
  details:
    'Each eval counts once, and so does any other command that cannot be read. In a diff, "-" ' +
    'marks what was expected and "+" what came instead. Exits with 1 if anything failed.',
  options: DIALECT_OPTION,
  examples: ['ferula test alerts.test', 'ferula test scripts/*.test --dialect 2.42'],

  async run(paths, values) {
    if (paths.length === 0) throw usageError('Name a script to run: ferula test SCRIPT…');
    const dialect = dialectOf(values.dialect);
    let passed = 0;
    let failed = 0;
    for (const file of await openInputFiles(paths)) {
      const before = passed + failed;
      for await (const { command, diff } of runScript(await textOf(file), dialect)) {
        if (diff.length === 0) passed++;
        else {
          failed++;
          const title = `FAIL ${file.path}:${command.number}: ${command.text}`;
          await print(`${[title, ...diff].join('\n  ')}\n`);
        }
      }
      if (passed + failed === before) note(`warning: ${file.name} has no eval.`);
    }
    await print(`${passed} passed, ${failed} failed`);
    return failed > 0 ? 1 : 0;
  },
});
