import { untrack } from 'solid-js';
import { createStore } from 'solid-js/store';
import type { Server } from '../../../workers/model/server';
import { DEFAULT_DATABASE } from '../../../workers/model/source';
import { DEFAULT_LOOKBACK } from '../../../workers/model/time';
import { serverId, serverName } from '../../../workers/remote/public';
import { showData } from '../../query/page/open';
import { windowText } from '../../query/time/read-window';
import { windowOf, type TimeWindow } from '../../query/time/window';
import { engine } from '../../sources/engine';
import { createAction } from '../../ui/async';
import { TextField } from '../../ui/fields';
import { zone } from '../../ui/zone';
import { openInCompare } from '../open';
import { localSource } from '../sides';
import { readSelection } from './form';
import { pullOutcome } from './outcomes';
import { TransferDialog } from './TransferDialog';

interface PullDialogProps {
  server: Server;
  db?: string;
  window: TimeWindow;
  onClose: () => void;
}

export function PullDialog(props: PullDialogProps) {
  const [form, setForm] = createStore(
    untrack(() => ({
      selector: '',
      db: props.db ?? DEFAULT_DATABASE,
      ...windowText(props.window, zone()),
    })),
  );

  const pull = createAction(async (task, server: Server, close: () => void) => {
    const db = form.db.trim();
    const { selector, start, end } = await readSelection(form);
    const report = await engine.pull({ server, selector, start, end, db }, task);
    const compare = () => {
      // In a pull's first minutes the server still looks back at samples from before it.
      const window = windowOf({
        start: end - start > DEFAULT_LOOKBACK ? start + DEFAULT_LOOKBACK : start,
        end,
      });
      const sides = { left: { source: localSource(db) }, right: { source: serverId(server) } };
      close();
      openInCompare({ ...sides, mode: 'one', query: selector, window });
    };
    const actions = [
      { label: 'Explore', run: () => showData(db, { start, end }) },
      { label: 'Compare', run: compare },
    ];
    return { ...pullOutcome(report, server, db), actions: report.series > 0 ? actions : [] };
  });

  return (
    <TransferDialog
      title={`Pull from ${serverName(props.server)}`}
      verb="Pull"
      form={form}
      onChange={setForm}
      transfer={pull}
      failed="Nothing was pulled, and the local data is as it was"
      onStart={() => void pull.run(props.server, props.onClose)}
      onCancel={pull.reset}
      onClose={props.onClose}
    >
      <TextField
        label="Into the database"
        hint="The samples are kept in this browser as one import, which can be removed again."
        value={form.db}
        onInput={(db) => setForm({ db })}
      />
    </TransferDialog>
  );
}
