import { isLoadHeader, LoadBlock } from '../ingest/series-notation/load-block';
import { refuse } from '../ingest/series-notation/refuse';
import { RepeatCount } from '../ingest/series-notation/sequence';
import { FerulaError, messageOf } from '../model/errors';
import type { RawSeries } from '../model/scan';
import type { Source } from '../model/source';
import { reaches, type Dialect } from '../promql/dialect';
import type { EngineOptions } from '../promql/options';
import { check } from './check';
import { readEvaluation } from './evaluation';
import { blocksOf, readLines, type Block, type Line } from './script';

/** An empty database for a script to fill and ask. */
export interface Scratch {
  source: Source;
  load(series: RawSeries[]): Promise<void>;
}

interface Outcome {
  command: Line;
  /** What went wrong, a line each. Empty when the command passed. */
  diff: string[];
}

/**
 * Runs a promqltest script on a database of its own. It gives one outcome for each `eval`, and one
 * for any other command that fails; the script goes on after a failure.
 */
export async function* runBlocks(
  script: string,
  dialect: Dialect,
  open: (options: EngineOptions) => Promise<Scratch>,
): AsyncGenerator<Outcome> {
  // Scripts are written for Prometheus's test runner, which turns these on where it has them.
  const options = {
    delayedNameRemoval: reaches(dialect.version, '2.55'),
    startTimestamps: dialect.startTimestamps,
    maxAnnotations: Infinity,
  };
  const blocks = [...blocksOf(script)];
  const repeats = new RepeatCount();
  for (const { body } of blocks) for (const { text } of body) repeats.add(text);
  let scratch = await open(options);
  for (const block of blocks) {
    const command = block.header;
    try {
      if (command.text === 'clear') scratch = await open(options);
      else if (isLoadHeader(command.text)) await scratch.load(readLoad(block));
      else if (command.text.startsWith('eval')) {
        yield { command, diff: await check(readEvaluation(block), scratch.source, dialect) };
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

function readLoad({ header, body }: Block): RawSeries[] {
  const block = new LoadBlock(header.text);
  readLines(body, (text) => block.add(text));
  return [...block.finish()];
}
