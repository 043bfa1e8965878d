import { createSignal } from 'solid-js';

export interface ServerEdit {
  /** A saved server. One that is not saved, as from a link, is offered for adding. */
  id?: string;
  onSaved?: (id: string) => void;
}

/** Setting this opens the server dialog, which the source picker draws. */
export const [serverEdit, editServer] = createSignal<ServerEdit>();
