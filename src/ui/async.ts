import { batch, createEffect, createSignal, onCleanup, untrack, type Accessor } from 'solid-js';
import { isKind } from '../../workers/model/errors';
import type { Progress, Task } from '../../workers/model/task';

export interface AsyncState<T> {
  /** The latest answer. It stays while the next one loads, and goes when that fails. */
  value: Accessor<T | undefined>;
  /** Why the latest run failed. Canceling is not a failure. */
  error: Accessor<Error | undefined>;
  loading: Accessor<boolean>;
  progress: Accessor<Progress | undefined>;
  cancel(): void;
  /** Cancels, and forgets the answer and the error. */
  reset(): void;
}

interface Action<Input extends unknown[], T> extends AsyncState<T> {
  /** Cancels the run before it. Never rejects: resolves to undefined if it fails or is canceled. */
  run(...input: Input): Promise<T | undefined>;
  /** As `run`, but an error stays in view until this run ends. */
  refresh(...input: Input): Promise<T | undefined>;
}

/** Cancellable work that a user starts. It is canceled when its owner goes away. */
export function createAction<Input extends unknown[], T>(
  work: (task: Task, ...input: Input) => Promise<T>,
): Action<Input, T> {
  const [value, setValue] = createSignal<T>();
  const [error, setError] = createSignal<Error>();
  const [loading, setLoading] = createSignal(false);
  const [progress, setProgress] = createSignal<Progress>();
  let running: AbortController | undefined;

  function cancel(): void {
    running?.abort();
    running = undefined;
    setLoading(false);
  }

  function settle(answer?: T, failure?: Error): void {
    running = undefined;
    batch(() => {
      setValue(() => answer);
      setError(failure);
      setLoading(false);
    });
  }

  async function refresh(...input: Input): Promise<T | undefined> {
    running?.abort();
    running = new AbortController();
    const { signal } = running;
    batch(() => {
      setLoading(true);
      setProgress(undefined);
    });
    let answer: T | undefined;
    let failure: Error | undefined;
    try {
      answer = await work(
        { signal, onProgress: (step) => signal.aborted || setProgress(step) },
        ...input,
      );
    } catch (thrown) {
      if (!isKind(thrown, 'canceled'))
        failure = thrown instanceof Error ? thrown : new Error(String(thrown));
    }
    if (signal.aborted) return undefined;
    settle(answer, failure);
    return answer;
  }

  function run(...input: Input): Promise<T | undefined> {
    return batch(() => {
      setError(undefined);
      return refresh(...input);
    });
  }

  function reset(): void {
    running?.abort();
    settle();
  }

  onCleanup(() => running?.abort());
  return { value, error, loading, progress, run, refresh, cancel, reset };
}

/**
 * Loads whenever `input` changes, canceling the load before. An undefined input clears it.
 * When only the `version` of the data behind it changes, a load in flight finishes first and one more
 * follows, so that an answer slower than the commits is still shown.
 */
export function createAsync<Input, T>(
  input: Accessor<Input | undefined>,
  load: (input: Input, task: Task) => Promise<T>,
  version: (input: Input) => number = () => 0,
): AsyncState<T> & { reload(): void } {
  const action = createAction((task, current: Input) => load(current, task));
  let asked: Input | undefined;
  let loadedVersion = 0;

  function ask(current: Input | undefined): void {
    asked = current;
    if (current === undefined) return action.reset();
    loadedVersion = version(current);
    void action.run(current);
  }

  function cancel(): void {
    if (asked !== undefined) loadedVersion = version(asked);
    action.cancel();
  }

  createEffect(() => {
    const current = input();
    untrack(() => ask(current));
    if (current === undefined) return;
    createEffect(() => {
      if (version(current) === loadedVersion || action.loading()) return;
      loadedVersion = version(current);
      untrack(() => void action.refresh(current));
    });
  });
  return { ...action, cancel, reload: () => untrack(() => ask(input())) };
}
