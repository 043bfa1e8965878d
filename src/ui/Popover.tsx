import { createSignal, createUniqueId, For, Show, untrack, type JSX } from 'solid-js';
import { moveFocus } from './arrow-keys';
import { Button, type ButtonProps } from './Button';
import { Icon, type IconName } from './Icon';

interface TriggerProps extends Pick<ButtonProps, 'icon' | 'variant' | 'small' | 'disabled'> {
  /** Names the popover, and the button when that has no `text`. */
  label: string;
  text?: JSX.Element;
  /** Which edge of the button the popover lines up with. */
  align?: 'start' | 'end';
}

interface PopoverProps extends TriggerProps {
  class?: string;
  role?: 'dialog' | 'menu';
  /** Rendered afresh each time the popover opens. */
  children: (close: () => void) => JSX.Element;
}

const MARGIN = 8;

/** A button and the surface that it opens. Escape and a click outside close it. */
export function Popover(props: PopoverProps) {
  const id = createUniqueId();
  const [open, setOpen] = createSignal(false);
  let button: HTMLButtonElement | undefined;
  let surface: HTMLDivElement | undefined;

  function reveal() {
    if (!button || !surface) return;
    place(surface, button.getBoundingClientRect(), props.align ?? 'start');
    const first = surface.querySelector<HTMLElement>('input, select, button:enabled');
    (surface.querySelector<HTMLElement>('[autofocus]') ?? first)?.focus({ preventScroll: true });
  }

  return (
    <>
      <Button
        ref={button}
        icon={props.icon}
        variant={props.variant ?? ('text' in props ? 'normal' : 'quiet')}
        small={props.small}
        disabled={props.disabled}
        class={'text' in props ? undefined : 'icon-only'}
        title={props.label}
        aria-label={'text' in props ? undefined : props.label}
        aria-haspopup={props.role ?? 'dialog'}
        aria-expanded={open()}
        popovertarget={id}
      >
        {props.text}
      </Button>
      <div
        ref={surface}
        id={id}
        popover="auto"
        class={`popover ${props.class ?? ''}`}
        role={props.role ?? 'dialog'}
        aria-label={props.label}
        onBeforeToggle={(event) => {
          setOpen(event.newState === 'open');
          // The surface has a size only once it is shown, which is still before the next paint.
          if (event.newState === 'open') requestAnimationFrame(reveal);
        }}
        onKeyDown={(event) => props.role === 'menu' && moveFocus(event)}
      >
        <Show when={open()}>{untrack(() => props.children(() => surface?.hidePopover()))}</Show>
      </div>
    </>
  );
}

/** Below the anchor, or above it when that is roomier and the surface would not fit. */
function place(surface: HTMLElement, anchor: DOMRect, align: 'start' | 'end'): void {
  const { clientWidth, clientHeight } = document.documentElement;
  const below = clientHeight - anchor.bottom;
  const flipped = surface.scrollHeight + MARGIN > below && anchor.top > below;
  surface.style.left = '0';
  const left = align === 'start' ? anchor.left : anchor.right - surface.offsetWidth;
  Object.assign(surface.style, {
    left: `${Math.max(MARGIN, Math.min(left, clientWidth - surface.offsetWidth - MARGIN))}px`,
    top: flipped ? 'auto' : `${anchor.bottom + MARGIN / 2}px`,
    bottom: flipped ? `${clientHeight - anchor.top + MARGIN / 2}px` : 'auto',
    maxHeight: `${(flipped ? anchor.top : below) - 2 * MARGIN}px`,
  });
}

export interface MenuItem {
  label: string;
  run: () => void;
  icon?: IconName;
  disabled?: boolean;
  danger?: boolean;
  /** Draws a line above it. */
  startsGroup?: boolean;
  /** The choice that is in force. */
  current?: boolean;
}

export function Menu(props: TriggerProps & { items: readonly MenuItem[] }) {
  return (
    <Popover {...props} class="menu" role="menu">
      {(close) => (
        <For each={props.items}>
          {(item) => (
            <button
              type="button"
              role="menuitem"
              class="menu-item"
              classList={{ danger: item.danger, 'starts-group': item.startsGroup }}
              aria-current={item.current}
              disabled={item.disabled}
              onClick={() => {
                close();
                item.run();
              }}
            >
              <Show when={item.icon}>{(icon) => <Icon name={icon()} />}</Show>
              <span class="truncate">{item.label}</span>
            </button>
          )}
        </For>
      )}
    </Popover>
  );
}
