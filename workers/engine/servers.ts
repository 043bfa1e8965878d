import type { Server } from '../model/server';
import type { Task } from '../model/task';
import type { EngineContext } from './context';
import type { PullRequest, PushRequest, PushSelection } from './transfers';

/** Asking what a server is, and moving samples to and from it. The code loads on first use. */
export function servers({ store }: EngineContext) {
  const transfers = () => import('./transfers');
  return {
    identifyServer: async (server: Server, task?: Task) =>
      (await import('../remote/identify')).identifyServer(server, task),
    pull: async (request: PullRequest, task?: Task) =>
      (await transfers()).pull(store, request, task),
    /** What a push would send. No server is asked. */
    previewPush: async (selection: PushSelection, task?: Task) =>
      (await transfers()).previewPush(store, selection, task),
    push: async (request: PushRequest, task?: Task) =>
      (await transfers()).push(store, request, task),
  };
}
