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

/** Files that have yet to be fetched. */
interface Distant {
  name: string;
  fetch(task: Task): Promise<InputFile[]>;
}

type Given = InputFile[] | Promise<InputFile[]> | Distant;

/** One try at importing files that came together. */
interface Attempt<Outcome> {
  given: Given;
  /** Empty while a dropped folder is still being listed, or a link fetched. */
  files: Accessor<InputFile[]>;
  options: ImportOptions;
  open: Open<Outcome>;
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
export function createImportQueue<Outcome>(usualOpen: Open<Outcome>) {
  const [attempts, setAttempts] = createSignal<Attempt<Outcome>[]>([]);

  function dismiss(attempt: Attempt<Outcome>): void {
    setAttempts((shown) => shown.filter((other) => other !== attempt));
  }

  /** Takes the place of the attempts that have ended, except those that await an answer. */
  function start(given: Given, options: ImportOptions = {}, open = usualOpen): Attempt<Outcome> {
    const controller = new AbortController();
    const [state, setState] = createSignal<AttemptState<Outcome>>({ kind: 'running', elapsed: 0 });
    // Timed from each stage's first progress, so that waiting for a turn does not count as slowness.
    let began: { time: number; stage: Progress['stage'] } | undefined;
    const onProgress = (progress: Progress) => {
      const { stage } = progress;
      if (!began || began.stage !== stage) began = { time: performance.now(), stage };
      setState({ kind: 'running', progress, elapsed: performance.now() - began.time });
    };
    const [files, setFiles] = createSignal(Array.isArray(given) ? given : []);
    const run = async () => {
      const task = { signal: controller.signal, onProgress };
      const found = Array.isArray(given)
        ? given
        : setFiles(await ('fetch' in given ? given.fetch(task) : given));
      if (found.length === 0) throw new FerulaError('input', 'That folder holds no files.');
      return open(found, options, task);
    };
    const ended = run()
      .then((outcome) => ({ kind: 'done', outcome }) as const, stateAfter)
      .then((last) => setState(last));
    const attempt = { given, files, options, open, state, ended, cancel: () => controller.abort() };
    const isOpen = (other: Attempt<Outcome>) => /running|question/.test(untrack(other.state).kind);
    setAttempts((shown) => [...shown.filter(isOpen), attempt]);
    return attempt;
  }

  function retry(attempt: Attempt<Outcome>, changes: ImportOptions = {}): Attempt<Outcome> {
    dismiss(attempt);
    const { given, files, options, open } = attempt;
    return start(files().length > 0 ? files() : given, { ...options, ...changes }, open);
  }

  return { attempts, start, retry, dismiss };
}
