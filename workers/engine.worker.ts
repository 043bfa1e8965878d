import { expose } from 'comlink';
import { createHost } from './bridge/host';
import { createEngine } from './engine/engine';
import { openIndexedDb } from './persist/indexed-db';

expose(
  createHost({ openDisk: openIndexedDb, createEngine, notify: (notice) => postMessage(notice) }),
);
