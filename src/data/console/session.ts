import { createSignal } from 'solid-js';
import type { ConsoleAnswer, StatementResult } from '../../../workers/console/public';
import { FerulaError, messageOf, type TextSpan } from '../../../workers/model/errors';
import type { Task } from '../../../workers/model/task';

const KEPT_ENTRIES = 20;

export interface Entry {
  db: string;
  text: string;
  milliseconds: number;
  results: StatementResult[];
}

interface ConsoleHost {
  database(): string;
  useDatabase(db: string): void;
  run(request: { db: string; text: string }, task: Task): Promise<ConsoleAnswer>;
}

/** What was typed and answered, newest first, and the text being edited. */
export function createConsoleSession(host: ConsoleHost) {
  const [draft, setDraft] = createSignal('');
  const [entries, setEntries] = createSignal<Entry[]>([]);
  const [refusal, setRefusal] = createSignal<{ message: string; span?: TextSpan }>();
  const [running, setRunning] = createSignal<AbortController>();
  /** The unfinished text, then all that was run. */
  let history = [''];
  let position = 0;

  /** Text that is refused or fails stays in the editor, to be mended. */
  async function submit(): Promise<void> {
    const request = { db: host.database(), text: draft() };
    if (running() || request.text.trim() === '') return;
    const { signal } = setRunning(new AbortController());
    const started = performance.now();
    setRefusal(undefined);
    try {
      const { db, results } = await host.run(request, { signal });
      const entry = { ...request, results, milliseconds: performance.now() - started };
      setEntries((earlier) => [entry, ...earlier].slice(0, KEPT_ENTRIES));
      history = ['', ...new Set([request.text, ...history.slice(1)])];
      position = 0;
      if (draft() === request.text && !results.some(({ error }) => error)) setDraft('');
      if (db !== request.db) host.useDatabase(db);
    } catch (error) {
      const span = error instanceof FerulaError ? error.detail.span : undefined;
      setRefusal({ message: messageOf(error), span });
    } finally {
      setRunning(undefined);
    }
  }

  /** Steps back (1) or forward (-1) through earlier statements. False at either end. */
  function recall(step: 1 | -1): boolean {
    if (history[position + step] === undefined) return false;
    if (position === 0) history[0] = draft();
    position += step;
    edit(history[position]);
    return true;
  }

  function edit(text: string): void {
    setDraft(text);
    setRefusal(undefined);
  }

  const cancel = () => running()?.abort();
  const clear = () => void setEntries([]);
  return { draft, entries, refusal, running, edit, submit, recall, cancel, clear };
}
