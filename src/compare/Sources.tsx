import { For, Show } from 'solid-js';
import { SIDES, type Side } from '../../workers/compare/public';
import { LATEST_VERSION } from '../../workers/promql/public';
import { describeProduct, serverDialect } from '../../workers/remote/public';
import { DialectSelect } from '../sources/servers/DialectSelect';
import { Button } from '../ui/Button';
import { Select } from '../ui/fields';
import { openInCompare } from './open';
import type { Session } from './session';
import { SideMark } from './SideMark';
import { sourceOptions } from './sides';
import { PullDialog } from './transfer/PullDialog';
import { PushDialog } from './transfer/PushDialog';

/** The two sides, and moving samples from one to the other. */
export function Sources(props: { session: Session }) {
  const moving = () => props.session.moving();
  function close() {
    // A push changes the server, which nothing else would announce.
    if (moving() === 'push') props.session.runAgain();
    props.session.setMoving(undefined);
  }

  return (
    <div class="compare-sources">
      <For each={SIDES}>{(side) => <SideFields session={props.session} side={side} />}</For>
      <Show when={props.session.server()}>
        {(server) => (
          <div class="row">
            <Button icon="download" onClick={() => props.session.setMoving('pull')}>
              Pull…
            </Button>
            <Button
              icon="upload"
              disabled={!props.session.span()}
              onClick={() => props.session.setMoving('push')}
            >
              Push…
            </Button>
            <Show when={moving() === 'pull'}>
              <PullDialog
                server={server()}
                db={props.session.local()?.db}
                window={props.session.window()}
                onClose={close}
              />
            </Show>
            <Show when={moving() === 'push' && props.session.local()}>
              {(local) => (
                <PushDialog
                  server={server()}
                  db={local().db}
                  span={props.session.span()}
                  onClose={close}
                />
              )}
            </Show>
          </div>
        )}
      </Show>
    </div>
  );
}

function SideFields(props: { session: Session; side: Side }) {
  const choice = () => props.session.choices()[props.side];
  const title = () => (props.side === 'left' ? 'Left' : 'Right');
  const server = () => {
    const ref = props.session.refs()[props.side];
    return ref?.kind === 'remote' ? ref.server : undefined;
  };
  const options = () => {
    const { source = '' } = choice();
    const known = sourceOptions();
    if (known.some(({ value }) => value === source)) return known;
    return [{ value: source, label: source || 'Choose a source' }, ...known];
  };
  const followed = () => {
    const dialect = serverDialect(props.session.server() ?? {});
    return `Prometheus ${dialect ? `${dialect} (the server’s)` : `${LATEST_VERSION} (default)`}`;
  };
  const change = (part: object) =>
    openInCompare({ ...props.session.choices(), [props.side]: part });

  return (
    <div class="compare-side" role="group" aria-label={`${title()} side`}>
      <SideMark side={props.side} />
      <Select
        label={`${title()} source`}
        value={choice().source ?? ''}
        options={options()}
        onChange={(source) => change({ source })}
      />
      <Show when={props.session.refs()[props.side]?.kind === 'local'}>
        <DialectSelect
          label="Evaluated as"
          value={choice().dialect}
          fallback={followed()}
          onChange={(dialect) => change({ ...choice(), dialect })}
        />
      </Show>
      <Show when={server()?.product && server()}>
        {(known) => <span class="compare-product truncate muted">{describeProduct(known())}</span>}
      </Show>
    </div>
  );
}
