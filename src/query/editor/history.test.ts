import { expect, test } from 'vitest';
import { createRecall, history, remember } from './history';

test('the history holds each query once, and a walk through it ends at what was being typed', () => {
  for (const query of ['a', 'b', ' ', 'a']) remember(query);
  expect(history()).toEqual(['a', 'b']);
  const recall = createRecall();
  let text = 'draft';
  const seen = [1, 1, 1, -1, -1, -1].map((direction) => (text = recall(text, direction)));
  expect(seen).toEqual(['a', 'b', 'b', 'a', 'draft', 'draft']);
});
