import { For } from 'solid-js';
import { ImportMenu } from '../data/import/ImportMenu';
import { LiveButton } from '../data/watch/LiveButton';
import { SourcePicker } from '../sources/servers/SourcePicker';
import { IconButton } from '../ui/Button';
import { goToScreen, screenHref } from '../ui/navigation';
import { isDark, toggleTheme } from '../ui/theme';
import { SCREENS, type Screen } from './screens';

export function Header(props: { current: Screen }) {
  function follow(event: MouseEvent, id: string) {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    goToScreen(id);
  }

  return (
    <header class="app-header">
      <span class="brand">
        <svg viewBox="0 0 16 16" aria-hidden="true">
          <path d="M8.4 0c.3 2.6 3.6 3.9 3.6 7a4 4 0 0 1-3.1 3.9V16H7.1v-5.1A4 4 0 0 1 4 7c0-1.3.6-2.3 1.5-3.2.1.9.5 1.5 1.1 1.8C6.4 3.4 7 1.4 8.4 0Z" />
        </svg>
        Ferula
      </span>
      <nav aria-label="Screens">
        <For each={SCREENS}>
          {(screen) => (
            <a
              href={screenHref(screen.id)}
              aria-current={screen === props.current ? 'page' : undefined}
              onClick={(event) => follow(event, screen.id)}
            >
              {screen.title}
            </a>
          )}
        </For>
      </nav>
      <div class="app-source">
        <LiveButton />
        <SourcePicker />
        <ImportMenu />
      </div>
      <IconButton
        icon={isDark() ? 'sun' : 'moon'}
        label={isDark() ? 'Use the light theme' : 'Use the dark theme'}
        onClick={toggleTheme}
      />
    </header>
  );
}
