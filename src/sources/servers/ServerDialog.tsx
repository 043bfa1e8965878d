import { createUniqueId, Show, untrack } from 'solid-js';
import { createStore } from 'solid-js/store';
import { FerulaError } from '../../../workers/model/errors';
import type { Server } from '../../../workers/model/server';
import {
  forwardedUrl,
  serverId,
  serverName,
  describeProduct,
} from '../../../workers/remote/public';
import { createAction } from '../../ui/async';
import { Button } from '../../ui/Button';
import { confirm } from '../../ui/confirm';
import { Dialog } from '../../ui/Dialog';
import { Notice } from '../../ui/Notice';
import { ProgressBar } from '../../ui/ProgressBar';
import { engine } from '../engine';
import type { ServerEdit } from './editing';
import { Failure } from './Failure';
import {
  findServer,
  forwards,
  isLocked,
  removeServer,
  saveServer,
  type SavedServer,
} from './saved';
import { formOf, serverOf, type ServerForm } from './server-form';
import { ServerFields } from './ServerFields';

export default function ServerDialog(props: { edit: ServerEdit; onClose: () => void }) {
  const { id, onSaved } = untrack(() => props.edit);
  const saved = id === undefined ? undefined : untrack(() => findServer(id));
  const [form, setForm] = createStore(
    formOf(saved ?? { server: { url: id?.split(' ')[0] ?? '' } }),
  );
  const formId = createUniqueId();

  const test = createAction(async (task): Promise<Server> => {
    const server = { ...serverOf(form), forwards: forwards() };
    return { ...server, ...(await engine.identifyServer(server, task)) };
  });
  /** A server that is down just now may still be worth keeping; a form that is wrong is not. */
  const maySaveAnyway = (error: Error) => error instanceof FerulaError && error.detail.code;

  function change(part: Partial<ServerForm>) {
    setForm(part);
    test.reset();
  }

  function save(server: Server) {
    saveServer(server, form.remember, saved?.id);
    props.onClose();
    onSaved?.(serverId(server));
  }

  async function submit(event: SubmitEvent) {
    event.preventDefault();
    const server = test.value() ?? (await test.run());
    if (server) save(server);
  }

  async function remove(old: SavedServer) {
    const agreed = await confirm({
      title: `Remove ${serverName(old.server)}?`,
      message:
        'This browser forgets the server and its credentials. No data is deleted, there or here.',
      action: 'Remove',
      danger: true,
    });
    if (!agreed) return;
    removeServer(old.id);
    props.onClose();
  }

  return (
    <Dialog
      title={saved ? 'Edit the server' : 'Add a server'}
      onClose={props.onClose}
      footer={
        <>
          <Show when={saved}>
            {(old) => (
              <Button variant="danger" class="server-remove" onClick={() => void remove(old())}>
                Remove
              </Button>
            )}
          </Show>
          <Button onClick={() => void test.run()}>Test</Button>
          <Button variant="primary" type="submit" form={formId}>
            Save
          </Button>
        </>
      }
    >
      <Show when={id !== undefined && !saved}>
        <Notice>
          This link is for {id}, which is not among your servers. Add it if you trust it.
        </Notice>
      </Show>
      <Show when={saved && isLocked(saved)}>
        <Notice>Its credentials were not remembered. Enter them again.</Notice>
      </Show>
      <form id={formId} class="stack" onSubmit={(event) => void submit(event)}>
        <ServerFields form={form} onChange={change} />
      </form>
      <Show when={test.loading()}>
        <ProgressBar label="Asking the server" />
      </Show>
      <Show when={test.error()}>
        {(error) => (
          <Failure
            error={error()}
            actions={
              maySaveAnyway(error())
                ? [{ label: 'Save anyway', run: () => save(serverOf(form)) }]
                : []
            }
          />
        )}
      </Show>
      <Show when={test.value()}>
        {(server) => (
          <Notice tone="success">
            {describeProduct(server())} answers
            {forwardedUrl(server(), server().url) ? ', through the ferula command.' : '.'}
          </Notice>
        )}
      </Show>
    </Dialog>
  );
}
