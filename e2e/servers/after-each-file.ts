import { afterAll } from 'vitest';
import { cleanUp } from './process';

// Vitest ends a worker with a signal, so no exit handler runs there.
afterAll(cleanUp);
