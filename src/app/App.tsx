import { createEffect, createMemo, ErrorBoundary, Show, Suspense } from 'solid-js';
import { Dynamic } from 'solid-js/web';
import { messageOf } from '../../workers/model/errors';
import { askToPersistOnFirstCommit } from '../data/backup/persistence';
import { ConfirmHost } from '../ui/confirm';
import { Notice } from '../ui/Notice';
import { ProgressBar } from '../ui/ProgressBar';
import { applyTheme } from '../ui/theme';
import { Header } from './Header';
import { currentScreenId } from './navigation';
import { PageNotices } from './PageNotices';
import { SCREENS } from './screens';
import { followZoneInUrl } from './zone-url';
import './app.css';

export function App() {
  const screen = createMemo(() => SCREENS.find(({ id }) => id === currentScreenId()) ?? SCREENS[0]);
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
                <Dynamic component={shown.component} />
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
