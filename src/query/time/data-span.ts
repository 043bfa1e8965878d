import { createRoot } from 'solid-js';
import { currentRef, sourceFor, versionOf } from '../../sources/current';
import { createAsync } from '../../ui/async';

/** When the current source has samples, if it can tell. */
export const dataSpan = createRoot(() =>
  createAsync(currentRef, (ref, task) => sourceFor(ref).timeSpan(task), versionOf),
).value;
