import { DropZone } from '../data/import/DropZone';
import { UpdateOffer } from '../offline/UpdateOffer';
import { KeepingNotice } from '../sources/KeepingNotice';
import './page-notices.css';

/** What concerns every screen: imports, where the data is kept, and updates. */
export function PageNotices() {
  return (
    <section class="page-notices" aria-label="Notices">
      <KeepingNotice />
      <UpdateOffer />
      <DropZone />
    </section>
  );
}
