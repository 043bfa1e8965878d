import { FerulaError } from '../model/errors';
import type { Source } from '../model/source';
import type { Both, Side } from './comparison';

export interface NamedSource {
  /** What sentences call it. */
  name: string;
  source: Source;
  /** False for a server, whose failures already say who failed. */
  isLocal: boolean;
}

/** Asks both sides at once. When one fails, the other is canceled, and the error says which it was. */
export async function askBoth<T>(
  sides: Both<NamedSource>,
  ask: (source: Source, signal: AbortSignal) => Promise<T>,
  signal?: AbortSignal,
): Promise<Both<T>> {
  const failed = new AbortController();
  const either = signal ? AbortSignal.any([signal, failed.signal]) : failed.signal;
  const askSide = (side: Side) =>
    ask(sides[side].source, either).catch((error: unknown) => {
      const { name, isLocal } = sides[side];
      if (!(error instanceof FerulaError) || !isLocal || error.kind === 'canceled') throw error;
      throw new FerulaError(error.kind, `In ${name}: ${error.message}`, error.detail);
    });
  try {
    const [left, right] = await Promise.all([askSide('left'), askSide('right')]);
    return { left, right };
  } finally {
    failed.abort();
  }
}
