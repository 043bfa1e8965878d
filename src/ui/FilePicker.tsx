import { createSignal } from 'solid-js';
import { filesPicked } from './gather-files';

interface Request {
  kind: 'files' | 'folder';
  /** Takes the files in place of the picker's own `onPick`. */
  onPick?: (files: File[]) => void;
}

/** The text in the paste dialog, while that is open. */
export const [pastedText, setPastedText] = createSignal<string>();

let input: HTMLInputElement | undefined;
let pending: Request | undefined;

function ask(request?: Request): void {
  pending = request;
  if (input) input.webkitdirectory = request?.kind === 'folder';
}

/** Opens the browser's picker. Call it during a click. */
export function pick(kind: Request['kind'], onPick?: Request['onPick']): void {
  ask({ kind, onPick });
  input?.click();
}

/** The page's one file input. It stays in the page, so that automation can fill it too. */
export function FilePicker(props: { onPick: (files: File[]) => void }) {
  return (
    <input
      ref={input}
      type="file"
      multiple
      hidden
      on:cancel={() => ask()}
      onChange={({ currentTarget }) => {
        const take = pending?.onPick ?? props.onPick;
        const files = filesPicked(currentTarget);
        // Picking the same file again must count as a change.
        currentTarget.value = '';
        ask();
        take(files);
      }}
    />
  );
}
