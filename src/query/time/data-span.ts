import { createRoot } from 'solid-js';
import { currentSource, dataVersion } from '../../sources/current';
import { createAsync } from '../../ui/async';

/** When the current source has samples, if it can tell. */
export const dataSpan = createRoot(() =>
  createAsync(
    () => ({ source: currentSource(), version: dataVersion() }),
    ({ source }, task) => source.timeSpan(task),
  ),
).value;
