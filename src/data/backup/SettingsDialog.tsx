import { createSignal, For } from 'solid-js';
import { DEFAULT_SETTINGS, type StoreSettings } from '../../../workers/model/schema';
import { engine } from '../../sources/engine';
import { createAction } from '../../ui/async';
import { Button } from '../../ui/Button';
import { Dialog } from '../../ui/Dialog';
import { TextField } from '../../ui/fields';
import { Failure } from '../catalog/Status';
import { createStored } from '../catalog/stored';

const SETTINGS: { name: keyof StoreSettings; label: string; hint: string }[] = [
  {
    name: 'fragmentRows',
    label: 'Rows in a fragment',
    hint: 'For data written from now on. Smaller fragments prune better and compress worse.',
  },
  {
    name: 'coarseIndexFragment',
    label: 'Pieces in a search step',
    hint: 'Exclusion search splits each range that may match into this many.',
  },
  {
    name: 'minRowsForSeek',
    label: 'Least rows worth skipping',
    hint: 'Ranges that are fewer rows apart are read as one.',
  },
];

export function SettingsDialog(props: { onClose: () => void }) {
  const [edits, setEdits] = createSignal<Partial<Record<keyof StoreSettings, string>>>({});
  const stored = createStored(
    () => true,
    () => engine.settings(),
  );
  const saving = createAction(async (_, texts: Record<string, string>, done: () => void) => {
    const numbers = Object.entries(texts).map(([name, text]) => [name, Number(text || NaN)]);
    await engine.setSettings(Object.fromEntries(numbers));
    done();
  });
  const save = () => void saving.run(edits(), props.onClose);
  const useDefaults = () =>
    setEdits(Object.fromEntries(SETTINGS.map(({ name }) => [name, `${DEFAULT_SETTINGS[name]}`])));

  return (
    <Dialog
      title="Index settings"
      onClose={props.onClose}
      footer={
        <>
          <Button onClick={useDefaults}>Use defaults</Button>
          <Button variant="primary" disabled={saving.loading()} onClick={save}>
            Save
          </Button>
        </>
      }
    >
      <p class="muted">These change how much a query reads, never what it answers.</p>
      <For each={SETTINGS}>
        {({ name, label, hint }) => (
          <TextField
            inputMode="numeric"
            label={`${label} (${name})`}
            hint={hint}
            value={edits()[name] ?? String(stored.value()?.[name] ?? '')}
            onInput={(text) => setEdits({ ...edits(), [name]: text })}
            onKeyDown={(event) => event.key === 'Enter' && save()}
          />
        )}
      </For>
      <Failure of={saving} />
    </Dialog>
  );
}
