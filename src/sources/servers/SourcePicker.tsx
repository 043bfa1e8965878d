import { For, lazy, Show, Suspense } from 'solid-js';
import { sourceName, serverId, serverName, describeProduct } from '../../../workers/remote/public';
import { IconButton } from '../../ui/Button';
import { plural } from '../../ui/format';
import { Icon, type IconName } from '../../ui/Icon';
import { goToScreen } from '../../ui/navigation';
import { Popover } from '../../ui/Popover';
import { currentRef, databases } from '../current';
import { DialectSelect } from './DialectSelect';
import { editServer, serverEdit, type ServerEdit } from './editing';
import { isLocked, savedServers, type SavedServer } from './saved';
import { chooseServer, chooseSource, keepSourceInUrl } from './source-url';
import './servers.css';

const ServerDialog = lazy(() => import('./ServerDialog'));

function localRef() {
  const ref = currentRef();
  return ref.kind === 'local' ? ref : undefined;
}

function isCurrent({ id }: SavedServer): boolean {
  const ref = currentRef();
  return ref.kind === 'remote' && serverId(ref.server) === id;
}

/** Says which database or server the page queries, and changes it. */
export function SourcePicker() {
  keepSourceInUrl();
  return (
    <>
      <Popover
        label="Source"
        class="source-picker"
        align="end"
        icon={localRef() ? 'database' : 'server'}
        text={
          <>
            <span class="visually-hidden">Source:</span>
            <span class="truncate source-name">{sourceName(currentRef())}</span>
            <Show when={localRef()?.dialect}>
              {(dialect) => <span class="badge neutral">{dialect()}</span>}
            </Show>
            <Icon name="chevronDown" />
          </>
        }
      >
        {(close) => <Sources close={close} />}
      </Popover>
      <Suspense>
        <Show when={serverEdit()} keyed>
          {(edit) => <ServerDialog edit={edit} onClose={() => editServer(undefined)} />}
        </Show>
      </Suspense>
    </>
  );
}

function Sources(props: { close: () => void }) {
  function edit(what: ServerEdit) {
    props.close();
    editServer(what);
  }

  return (
    <>
      <h2>In this browser</h2>
      <For each={databases()} fallback={<p class="muted">No database holds data yet.</p>}>
        {({ name, rows }) => (
          <Choice
            icon="database"
            name={name}
            note={plural(rows, 'row')}
            current={localRef()?.db === name}
            onChoose={() => {
              props.close();
              chooseSource({ kind: 'local', db: name, dialect: localRef()?.dialect });
            }}
          />
        )}
      </For>
      <Show when={localRef()}>
        {(ref) => (
          <DialectSelect
            label="Evaluate as"
            value={ref().dialect}
            onChange={(dialect) => chooseSource({ ...ref(), dialect })}
          />
        )}
      </Show>
      <h2>Servers</h2>
      <For each={savedServers()}>
        {(saved) => (
          <div class="source-row">
            <Choice
              icon="server"
              name={serverName(saved.server)}
              note={
                isLocked(saved)
                  ? 'Needs credentials'
                  : saved.server.product && describeProduct(saved.server)
              }
              current={isCurrent(saved)}
              onChoose={() => {
                props.close();
                chooseServer(saved.id);
              }}
            />
            <IconButton
              small
              icon="edit"
              label={`Edit ${serverName(saved.server)}`}
              onClick={() =>
                edit({ id: saved.id, onSaved: isCurrent(saved) ? chooseServer : undefined })
              }
            />
          </div>
        )}
      </For>
      <Choice icon="plus" name="Add a server…" onChoose={() => edit({ onSaved: chooseServer })} />
      <Show when={savedServers().length > 0}>
        <Choice
          icon="download"
          name="Compare, pull or push"
          onChoose={() => {
            props.close();
            goToScreen('compare');
          }}
        />
      </Show>
    </>
  );
}

interface ChoiceProps {
  icon: IconName;
  name: string;
  note?: string;
  current?: boolean;
  onChoose: () => void;
}

function Choice(props: ChoiceProps) {
  return (
    <button
      type="button"
      class="menu-item"
      aria-current={props.current}
      onClick={() => props.onChoose()}
    >
      <Icon name={props.icon} />
      <span class="truncate grow">{props.name}</span>
      <span class="truncate small muted">{props.note}</span>
    </button>
  );
}
