import { FerulaError, isKind } from '../model/errors';
import type { KeyValueStore } from '../persist/key-value-store';
import { encodeManifest, type Manifest } from './manifest';

/**
 * A full disk refuses even the manifest that would free it. So the blobs in `unwanted`, which a
 * commit that only deletes is about to give up, go first when nothing else will make room.
 */
export async function swapManifest(
  kv: KeyValueStore,
  manifest: Manifest,
  unwanted: readonly string[],
): Promise<void> {
  const bytes = encodeManifest(manifest);
  try {
    return await kv.swapManifest(bytes);
  } catch (error) {
    if (!isKind(error, 'quota') || unwanted.length === 0) throw error;
  }
  await kv.remove(unwanted);
  try {
    await kv.swapManifest(bytes);
  } catch (error) {
    if (!isKind(error, 'quota')) throw error;
    throw new FerulaError(
      'quota',
      'The data was deleted, but storage is still too full to note that, so it is listed as damaged. ' +
        'Remove more, or free some disk space, then remove it again.',
    );
  }
}
