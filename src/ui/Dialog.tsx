import { children, createUniqueId, onCleanup, onMount, Show, type JSX } from 'solid-js';
import { IconButton } from './Button';

interface DialogProps {
  title: string;
  /** Called on Escape, the close button and a click outside. The owner then removes the dialog. */
  onClose: () => void;
  /** Buttons, the main one last. */
  footer?: JSX.Element;
  wide?: boolean;
  /** Closing would end work in progress, so a stray click outside does not. */
  busy?: boolean;
  children: JSX.Element;
}

/** A modal dialog, open for as long as it is rendered: put it inside `<Show>`. */
export function Dialog(props: DialogProps) {
  const titleId = createUniqueId();
  const footer = children(() => props.footer);
  const opener = document.activeElement;
  onCleanup(() => queueMicrotask(() => opener instanceof HTMLElement && opener.focus()));

  return (
    <dialog
      ref={(dialog) => onMount(() => dialog.showModal())}
      class="dialog"
      classList={{ wide: props.wide }}
      aria-labelledby={titleId}
      onClose={() => props.onClose()}
      onMouseDown={(event) =>
        event.target === event.currentTarget && !props.busy && props.onClose()
      }
    >
      <header>
        <h2 id={titleId}>{props.title}</h2>
        <IconButton icon="close" label="Close" onClick={() => props.onClose()} />
      </header>
      <div class="dialog-body stack">{props.children}</div>
      <Show when={footer()}>
        <footer>{footer()}</footer>
      </Show>
    </dialog>
  );
}
