import { createSignal, untrack, type Accessor } from 'solid-js';
import { FerulaError, isKind, messageOf } from '../../../workers/model/errors';
import {
  IMPORT_QUESTIONS,
  type ImportOptions,
  type InputFile,
} from '../../../workers/model/import-report';
import type { Progress, Task } from '../../../workers/model/task';

export type Question = (typeof IMPORT_QUESTIONS)[keyof typeof IMPORT_QUESTIONS];

export type AttemptState<Outcome> =
  | { kind: 'running'; progress?: Progress; elapsed: number }
  | { kind: 'done'; outcome: Outcome }
  | { kind: 'question'; question: Question; message: string; choices?: readonly string[] }
  | { kind: 'failed'; message: string; timeChoices?: readonly string[] }
  | { kind: 'canceled' };

/** One try at importing files that came together. */
interface Attempt<Outcome> {
  /** Empty while a dropped folder is still being listed. */
  files: Accessor<InputFile[]>;
  options: ImportOptions;
  state: Accessor<AttemptState<Outcome>>;
  /** Resolves with the last state; never rejects. */
  ended: Promise<AttemptState<Outcome>>;
  cancel(): void;
}

type Open<Outcome> = (files: InputFile[], options: ImportOptions, task: Task) => Promise<Outcome>;

function stateAfter(error: unknown): AttemptState<never> {
  if (isKind(error, 'canceled')) return { kind: 'canceled' };
  const { code, choices } = isKind(error, 'input') ? error.detail : {};
  const question = Object.entries(IMPORT_QUESTIONS).find(([name]) => name === code)?.[1];
  const message = messageOf(error);
  if (question) return { kind: 'question', question, message, choices };
  return {
    kind: 'failed',
    message,
    timeChoices: code === 'nothing-readable' ? choices : undefined,
  };
}

/** The imports that the page is showing. The store runs them one at a time, in the order given. */
export function createImportQueue<Outcome>(open: Open<Outcome>) {
  const [attempts, setAttempts] = createSignal<Attempt<Outcome>[]>([]);

  function dismiss(attempt: Attempt<Outcome>): void {
    setAttempts((shown) => shown.filter((other) => other !== attempt));
  }

  /** Takes the place of the attempts that have ended, except those that await an answer. */
  function start(
    given: InputFile[] | Promise<InputFile[]>,
    options: ImportOptions = {},
  ): Attempt<Outcome> {
    const controller = new AbortController();
    const [state, setState] = createSignal<AttemptState<Outcome>>({ kind: 'running', elapsed: 0 });
    // Timed from the first progress, so that waiting for a turn does not count as slowness.
    let began: number | undefined;
    const onProgress = (progress: Progress) => {
      began ??= performance.now();
      setState({ kind: 'running', progress, elapsed: performance.now() - began });
    };
    const [files, setFiles] = createSignal(Array.isArray(given) ? given : []);
    const run = async () => {
      const found = Array.isArray(given) ? given : setFiles(await given);
      if (found.length === 0) throw new FerulaError('input', 'That folder holds no files.');
      return open(found, options, { signal: controller.signal, onProgress });
    };
    const ended = run()
      .then((outcome) => ({ kind: 'done', outcome }) as const, stateAfter)
      .then((last) => setState(last));
    const attempt = { files, options, state, ended, cancel: () => controller.abort() };
    const isOpen = (other: Attempt<Outcome>) => /running|question/.test(untrack(other.state).kind);
    setAttempts((shown) => [...shown.filter(isOpen), attempt]);
    return attempt;
  }

  function retry(attempt: Attempt<Outcome>, changes: ImportOptions = {}): Attempt<Outcome> {
    dismiss(attempt);
    return start(attempt.files(), { ...attempt.options, ...changes });
  }

  return { attempts, start, retry, dismiss };
}
