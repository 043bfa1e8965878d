import { isLoadHeader, LoadBlock } from '../../ingest/series-notation/load-block';
import { refuse } from '../../ingest/series-notation/refuse';
import { FerulaError, messageOf } from '../../model/errors';
import { DEFAULT_DATABASE } from '../../model/source';
import { createMemoryStore } from '../../persist/memory';
import { DEFAULT_DIALECT, reaches, type Dialect } from '../../promql/dialect';
import { Store } from '../../store/store';
import { createLocalSource } from '../local-source';
import { storeSeries } from '../store-series';
import { check } from './check';
import { readEvaluation } from './evaluation';
import { blocksOf, readLines, type Block, type Line } from './script';

interface Outcome {
  command: Line;
  /** What went wrong, a line each. Empty when the command passed. */
  diff: string[];
}

/**
 * Runs a promqltest script on a store of its own. It gives one outcome for each `eval`, and one
 * for any other command that fails; the script goes on after a failure.
 */
export async function* runScript(
  script: string,
  dialect: Dialect = DEFAULT_DIALECT,
): AsyncGenerator<Outcome> {
  // Scripts are written for Prometheus's test runner, which turns these on where it has them.
  const options = {
    delayedNameRemoval: reaches(dialect.version, '2.55'),
    startTimestamps: dialect.startTimestamps,
    maxAnnotations: Infinity,
  };
  let store = await Store.open(createMemoryStore());
  for (const block of blocksOf(script)) {
    const command = block.header;
    try {
      if (command.text === 'clear') store = await Store.open(createMemoryStore());
      else if (isLoadHeader(command.text)) await load(store, block);
      else if (command.text.startsWith('eval')) {
        const source = createLocalSource(store, DEFAULT_DATABASE, dialect.version, options);
        yield { command, diff: await check(readEvaluation(block), source, dialect) };
      } else {
        refuse(
          command.text,
          'expected load, eval or clear; a blank line or a comment ends a block',
        );
      }
    } catch (error) {
      const isCrash = error instanceof Error && !(error instanceof FerulaError);
      yield { command, diff: ((isCrash && error.stack) || messageOf(error)).split('\n') };
    }
  }
}

async function load(store: Store, { header, body }: Block): Promise<void> {
  const block = new LoadBlock(header.text);
  readLines(body, (text) => block.add(text));
  const series = block.finish();
  await store.write((tx) =>
    storeSeries(tx.runningImport(DEFAULT_DATABASE), DEFAULT_DATABASE, series),
  );
}
