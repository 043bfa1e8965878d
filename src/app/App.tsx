import { createEffect, createMemo, ErrorBoundary, Show, Suspense, lazy } from 'solid-js';
import { Dynamic } from 'solid-js/web';
import { messageOf } from '../../workers/model/errors';
import { askToPersistOnFirstCommit } from '../data/backup/persistence';
import { DropZone } from '../data/import/DropZone';
import { sendDocumentsTo } from '../data/import/importing';
import { AskWhatChanged } from '../graph/ZoomOffer';
import { openChanges } from '../query/page/changes';
import { isDemoCurrent, touring } from '../query/page/demo';
import { PersistenceNotice } from '../sources/PersistenceNotice';
import { keepWatching } from '../sources/watching';
import { ConfirmHost } from '../ui/confirm';
import { currentScreenId } from '../ui/navigation';
import { Notice } from '../ui/Notice';
import { ProgressBar } from '../ui/ProgressBar';
import { applyTheme } from '../ui/theme';
import { followZoneInUrl } from '../ui/zone-url';
import { showDocuments } from './handoffs';
import { Header } from './Header';
import { UpdateOffer } from './offline/UpdateOffer';
import { SCREENS } from './screens';
import './app.css';

const Tour = lazy(() => import('../demo/Tour'));

/** The strip under the header: where data is kept, updates, imports and the demo's tour. */
function PageNotices() {
  return (
    <section class="page-notices" aria-label="Notices">
      <PersistenceNotice />
      <UpdateOffer />
      <DropZone />
      <Show when={touring() && isDemoCurrent() && currentScreenId() === 'explore'}>
        <Tour />
      </Show>
    </section>
  );
}

export function App() {
  const screen = createMemo(() => SCREENS.find(({ id }) => id === currentScreenId()) ?? SCREENS[0]);
  sendDocumentsTo(showDocuments);
  keepWatching();
  applyTheme();
  followZoneInUrl();
  askToPersistOnFirstCommit();
  createEffect(() => (document.title = `${screen().title} · Ferula`));

  return (
    <>
      <Header current={screen()} />
      <PageNotices />
      <main>
        <Show when={screen()} keyed>
          {(shown) => (
            <ErrorBoundary fallback={(error) => <ScreenFailure error={error} />}>
              <Suspense fallback={<ProgressBar label={`Loading ${shown.title}`} thin />}>
                <AskWhatChanged.Provider value={openChanges}>
                  <Dynamic component={shown.component} />
                </AskWhatChanged.Provider>
              </Suspense>
            </ErrorBoundary>
          )}
        </Show>
      </main>
      <ConfirmHost />
    </>
  );
}

function ScreenFailure(props: { error: unknown }) {
  return (
    <div class="screen">
      <Notice
        tone="error"
        title="This screen could not be shown"
        actions={[{ label: 'Reload', run: () => location.reload() }]}
      >
        {messageOf(props.error)} Your stored data is not affected.
      </Notice>
    </div>
  );
}
