import { lazy, Show } from 'solid-js';
import { DropZone } from '../data/import/DropZone';
import { isDemoCurrent, touring } from '../demo/demo';
import { UpdateOffer } from '../offline/UpdateOffer';
import { KeepingNotice } from '../sources/KeepingNotice';
import { currentScreenId } from './navigation';
import './page-notices.css';

const Tour = lazy(() => import('../demo/Tour'));

/** The strip under the header: where data is kept, updates, imports and the demo's tour. */
export function PageNotices() {
  return (
    <section class="page-notices" aria-label="Notices">
      <KeepingNotice />
      <UpdateOffer />
      <DropZone />
      <Show when={touring() && isDemoCurrent() && currentScreenId() === 'explore'}>
        <Tour />
      </Show>
    </section>
  );
}
