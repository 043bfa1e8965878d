import { FerulaError } from '../model/errors';
import { Pacer, throwIfCanceled, type Task } from '../model/task';
import type { ConsoleAnswer, StatementResult } from '../console/answers';
import { execute, type Session } from '../console/execute';
import { UNITS } from '../console/instants';
import { parseStatements } from '../console/parse';
import type { EngineContext } from './context';

interface StatementRequest {
  /** The current database. */
  db: string;
  /** One or more of openGemini's statements. */
  text: string;
  /** The unit of times in the answer, such as `ms`. Without it they are RFC 3339. */
  epoch?: string;
}

export function statements({ store }: Pick<EngineContext, 'store'>) {
  return {
    /**
     * Rejects, having run nothing, if any statement cannot be read. Otherwise each is a commit of
     * its own, and the first that fails ends the results with its error.
     */
    async runStatement(
      { db, text, epoch }: StatementRequest,
      task: Task = {},
    ): Promise<ConsoleAnswer> {
      if (epoch && !Object.hasOwn(UNITS, epoch)) {
        const units = Object.keys(UNITS).join(', ');
        throw new FerulaError('input', `"${epoch}" is no unit of time. Use one of ${units}.`);
      }
      const { signal } = task;
      const session: Session = { store, db, epoch, signal, pacer: new Pacer(signal) };
      const results: StatementResult[] = [];
      for (const [id, statement] of parseStatements(text).entries()) {
        try {
          if (session.pacer.due()) await session.pacer.pause();
          throwIfCanceled(signal);
          results.push({ statement_id: id, ...(await execute(statement, session)) });
        } catch (error) {
          if (!(error instanceof FerulaError)) throw error;
          results.push({ statement_id: id, error: error.message });
          break;
        }
      }
      return { results, db: session.db };
    },
  };
}
