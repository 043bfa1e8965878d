import { createEffect, createMemo, onCleanup, Show } from 'solid-js';
import { formatDuration } from '../../../workers/model/time';
import { Menu } from '../../ui/Popover';
import { clock, explorerState, updateExplorer } from './current';

const REFRESH_INTERVALS = [5000, 15_000, 60_000, 300_000];

export function RefreshMenu() {
  const interval = createMemo(() => explorerState().refresh);

  createEffect(() => {
    if (!interval()) return;
    // Starting over while a query runs would keep a slow one from ever ending.
    const idle = () => !document.hidden && !document.querySelector('main [aria-busy=true]');
    const timer = setInterval(() => idle() && clock.runAll(), interval());
    onCleanup(() => clearInterval(timer));
  });

  const choice = (refresh?: number) => ({
    label: refresh ? `Every ${formatDuration(refresh)}` : 'Only when asked',
    current: refresh === interval(),
    startsGroup: !refresh,
    run: () => updateExplorer({ refresh }),
  });

  return (
    <Menu
      icon="refresh"
      label="Refresh"
      variant="quiet"
      align="end"
      text={
        <Show when={interval()} fallback={<span class="visually-hidden">Refresh</span>}>
          {(every) => formatDuration(every())}
        </Show>
      }
      items={[
        { label: 'Refresh now', run: clock.runAll },
        choice(),
        ...REFRESH_INTERVALS.map(choice),
      ]}
    />
  );
}
