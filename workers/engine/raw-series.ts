import { formatCount } from '../model/counts';
import { FerulaError } from '../model/errors';
import type { RawSeries } from '../model/scan';
import { Pacer, type Task } from '../model/task';
import { dialectOf } from '../promql/dialect';
import { compileMatchers } from '../promql/syntax/matchers';
import { readLocalPage, survey } from '../remote/transfer/local-pages';
import type { ReadQuery } from '../remote/wire/read';
import type { EngineContext } from './context';

/** The answer to a remote read is one message, which both ends must hold in memory. */
const MAX_SAMPLES = 10_000_000;

interface RawRead {
  db: string;
  dialect?: string;
  queries: readonly ReadQuery[];
}

export function rawSeries({ store }: EngineContext) {
  return {
    /** The stored samples of each query, staleness markers included. They must not be changed. */
    readSeries: ({ db, dialect, queries }: RawRead, task?: Task): Promise<RawSeries[][]> =>
      store.read(async (snapshot) => {
        const pacer = new Pacer(task?.signal);
        const results: RawSeries[][] = [];
        let samples = 0;
        for (const { matchers, ...range } of queries) {
          const filters = compileMatchers(matchers, dialectOf(dialect));
          const selection = { reader: snapshot.reader(db), filters, range };
          samples += (await survey(selection, pacer)).samples;
          if (samples > MAX_SAMPLES) throw tooManySamples();
          results.push(await readLocalPage(selection, range, pacer));
        }
        return results;
      }),
  };
}

function tooManySamples(): FerulaError {
  const message = `The read exceeds the sample limit of ${formatCount(MAX_SAMPLES)}.`;
  return new FerulaError('limit', `${message} Ask for a shorter range, or fewer series.`);
}
