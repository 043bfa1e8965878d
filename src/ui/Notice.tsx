import { For, Show, type JSX } from 'solid-js';
import { Button, IconButton } from './Button';
import { Icon } from './Icon';

const ICONS = { info: 'info', success: 'check', warning: 'warning', error: 'error' } as const;

export interface NoticeAction {
  label: string;
  run: () => void;
}

interface NoticeProps {
  tone?: keyof typeof ICONS;
  title?: string;
  /** The next steps. */
  actions?: readonly NoticeAction[];
  onDismiss?: () => void;
  children?: JSX.Element;
}

/** Says what happened, and offers what to do about it. */
export function Notice(props: NoticeProps) {
  const tone = () => props.tone ?? 'info';
  return (
    <div class={`notice ${tone()}`} role={tone() === 'error' ? 'alert' : 'status'}>
      <Icon name={ICONS[tone()]} />
      <div class="notice-body">
        <div class="notice-text">
          <Show when={props.title}>
            <strong>{props.title}</strong>{' '}
          </Show>
          {props.children}
        </div>
        <Show when={props.actions?.length}>
          <div class="row">
            <For each={props.actions}>
              {(action) => (
                <Button small onClick={() => action.run()}>
                  <span class="truncate">{action.label}</span>
                </Button>
              )}
            </For>
          </div>
        </Show>
      </div>
      <Show when={props.onDismiss}>
        <IconButton small icon="close" label="Dismiss" onClick={() => props.onDismiss?.()} />
      </Show>
    </div>
  );
}
