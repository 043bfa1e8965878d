import { lazy, Show } from 'solid-js';
import { isWatching, scrapeStatus, setShowsTargets, showsTargets } from '../../sources/watching';
import { Button } from '../../ui/Button';
import './live-button.css';

const TargetsDialog = lazy(() => import('./TargetsDialog'));

/** How the targets are doing, while there are any. It opens their list. */
export function LiveButton() {
  const active = () => scrapeStatus().targets.filter(({ paused }) => !paused);
  const up = () => active().filter(({ last }) => last && !last.error).length;
  const isFailing = () => !!scrapeStatus().feedError || active().some(({ last }) => last?.error);
  return (
    <>
      <Show when={isWatching()}>
        <Button
          variant="quiet"
          class="live-button"
          title="Targets"
          onClick={() => setShowsTargets(true)}
        >
          <span class="health" classList={{ up: up() > 0, down: isFailing() }} />
          <span class="visually-hidden">Targets: </span>
          <span class="count">
            {up()}/{scrapeStatus().targets.length} up
          </span>
        </Button>
      </Show>
      <Show when={showsTargets()}>
        <TargetsDialog onClose={() => setShowsTargets(false)} />
      </Show>
    </>
  );
}
