import type { Accessor } from 'solid-js';
import type { Task } from '../../../workers/model/task';
import { storeVersion } from '../../sources/current';
import { createAsync } from '../../ui/async';
import { createSteady } from '../../ui/steady';

/** Loads what the store says of a request, again when it changes or any tab commits. */
export function createStored<Request, T>(
  request: Accessor<Request | undefined>,
  load: (request: Request, task: Task) => Promise<T>,
) {
  return createAsync(createSteady(request), load, storeVersion);
}
