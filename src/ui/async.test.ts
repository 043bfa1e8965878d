import { createRoot, createSignal } from 'solid-js';
import { expect, it } from 'vitest';
import { createAsync } from './async';

/** A view whose loads end when the test says so. */
function view() {
  const [question, ask] = createSignal('a');
  const [version, commit] = createSignal(0);
  const loads: { asked: string; signal?: AbortSignal; end(): Promise<void> }[] = [];
  const load = (input: string, { signal }: { signal?: AbortSignal }) =>
    new Promise<string>((resolve) => {
      const asked = `${input}${version()}`;
      const end = () => new Promise<void>((later) => (resolve(asked), setTimeout(later)));
      loads.push({ asked, signal, end });
    });
  const state = createRoot(() => createAsync(question, load, version));
  return { ask, commit, loads, state, asked: () => loads.map(({ asked }) => asked) };
}

it('finishes its load when the data changes, then loads once more', async () => {
  const { commit, loads, state, asked } = view();
  commit(1);
  commit(2);
  expect(loads[0].signal?.aborted).toBe(false);
  await loads[0].end();
  expect(state.value()).toBe('a0');
  await loads[1].end();
  expect([state.value(), state.loading(), asked()]).toEqual(['a2', false, ['a0', 'a2']]);
});

it('drops its load for a new question, which has the new data too', async () => {
  const { ask, commit, loads, asked } = view();
  commit(1);
  ask('b');
  expect(loads[0].signal?.aborted).toBe(true);
  await loads[1].end();
  expect(asked()).toEqual(['a0', 'b1']);
});

it('stays canceled until the data changes again', () => {
  const { commit, state, asked } = view();
  commit(1);
  state.cancel();
  expect(asked()).toEqual(['a0']);
  commit(2);
  expect(asked()).toEqual(['a0', 'a2']);
});
