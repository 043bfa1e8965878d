#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { version } from '../../package.json';
import { closestName } from '../../workers/model/closest-name';
import { messageOf } from '../../workers/model/errors';
import { asksForHelp, parseArguments, usageError } from './arguments';
import type { Command } from './command';
import { alerts } from './commands/alerts';
import { app } from './commands/app';
import { changes } from './commands/changes';
import { compare } from './commands/compare';
import { dashboard } from './commands/dashboard';
import { query } from './commands/query';
import { serve } from './commands/serve';
import { test } from './commands/test';
import { helpText } from './help';
import { flushed, note, print, watchPipes } from './output';

/** Any other first argument is a file for the app. */
const COMMANDS: Record<string, Command> = {
  query,
  changes,
  dashboard,
  compare,
  alerts,
  serve,
  test,
};

/** Otherwise a slip in a command's name would be reported as a missing file. */
function checkSlip([first = '']: string[]): void {
  const meant = existsSync(first) ? undefined : closestName(first, Object.keys(COMMANDS));
  if (meant) throw usageError(`${first} is no command or file. Did you mean \`ferula ${meant}\`?`);
}

async function main(typed: string[]): Promise<number> {
  const all = typed[0] === 'help' ? [...typed.slice(1), '--help'] : typed;
  const named = Object.hasOwn(COMMANDS, all[0]);
  const [command, args] = named ? [COMMANDS[all[0]], all.slice(1)] : [app, all];
  const { errorCode = 1 } = command;
  const fail = (error: unknown) => {
    note(`ferula: ${messageOf(error).replace(/\s*\n\s*/g, ' ')}`);
    return errorCode;
  };
  watchPipes(errorCode);
  process.on('uncaughtException', (error) => process.exit(fail(error)));

  try {
    if (!named) checkSlip(all);
    if (asksForHelp(args)) await print(helpText(command, named ? undefined : COMMANDS));
    else if (args[0] === '--version') await print(`ferula ${version}`);
    else {
      const { operands, values } = parseArguments(args, command.options);
      return await command.run(operands, values);
    }
    return 0;
  } catch (error) {
    return fail(error);
  }
}

void main(process.argv.slice(2)).then(async (code) => {
  // A server that failed may already be listening, which would keep the process alive.
  if (code !== 0) await flushed().then(() => process.exit(code));
});
