import { createContext } from '../../../workers/engine/context';
import { importing } from '../../../workers/engine/imports';
import type { Source } from '../../../workers/model/source';
import { createMemoryStore } from '../../../workers/persist/memory';
import { Store } from '../../../workers/store/store';

/** A real local source that holds some lines of data. */
export async function sourceWith(lines: readonly string[]): Promise<Source> {
  const context = createContext(await Store.open(createMemoryStore()));
  if (lines.length > 0)
    await importing(context).importFiles([new File([lines.join('\n')], 'data')], { db: 'test' });
  return context.source({ kind: 'local', db: 'test' });
}
