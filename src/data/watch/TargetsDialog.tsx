import { createSignal, Index, Show } from 'solid-js';
import { DEFAULT_SCRAPE_INTERVAL, type TargetStatus } from '../../../workers/model/scrape';
import { DAY, formatDuration, HOUR, MINUTE } from '../../../workers/model/time';
import { Sentence } from '../../sources/servers/Sentence';
import { changeScrapePlan, isWatching, scrapePlan, scrapeStatus } from '../../sources/watching';
import { createAction } from '../../ui/async';
import { Button, IconButton } from '../../ui/Button';
import { Dialog } from '../../ui/Dialog';
import { Select, TextField } from '../../ui/fields';
import { formatElapsed, formatTime, plural } from '../../ui/format';
import { Notice } from '../../ui/Notice';
import { addWatch, removeWatch, setPaused } from './watches';
import './targets.css';

const INTERVALS = [1000, 5000, 15_000, MINUTE];
const RETENTIONS = [HOUR, 6 * HOUR, DAY, 7 * DAY, 30 * DAY];

function DurationSelect(props: {
  label: string;
  value: number;
  choices: number[];
  onChange: (value: number) => void;
}) {
  const choices = () => [...new Set([...props.choices, props.value])].sort((a, b) => a - b);
  return (
    <Select
      label={props.label}
      value={String(props.value)}
      options={choices().map((ms) => ({ value: String(ms), label: formatDuration(ms) }))}
      onChange={(value) => props.onChange(Number(value))}
    />
  );
}

/** Adds an endpoint to watch, and shows how each target is doing. */
export default function TargetsDialog(props: { onClose: () => void }) {
  const [url, setUrl] = createSignal('');
  const [interval, setInterval] = createSignal(DEFAULT_SCRAPE_INTERVAL);
  const adding = createAction(() => addWatch(url(), interval()).then(() => setUrl('')));
  const forgetCommand = {
    label: 'Stop waiting for it',
    run: () => changeScrapePlan({ feed: undefined }),
  };

  function submit(event: Event) {
    event.preventDefault();
    void adding.run();
  }

  return (
    <Dialog title={isWatching() ? 'Targets' : 'Watch an endpoint'} wide onClose={props.onClose}>
      <form class="row fields watch-form" onSubmit={submit}>
        <TextField
          label="Address"
          class="grow"
          mono
          autofocus
          required
          placeholder="http://localhost:9100/metrics"
          value={url()}
          onInput={setUrl}
        />
        <DurationSelect
          label="Every"
          value={interval()}
          choices={INTERVALS}
          onChange={setInterval}
        />
        <DurationSelect
          label="Keep scrapes for"
          value={scrapePlan().retention}
          choices={RETENTIONS}
          onChange={(retention) => changeScrapePlan({ retention })}
        />
        <Button variant="primary" type="submit">
          Watch
        </Button>
      </form>
      <Show when={adding.error()}>
        {(error) => (
          <Notice tone="error">
            <Sentence text={error().message} />
          </Notice>
        )}
      </Show>
      <Show when={scrapeStatus().feedError}>
        {(message) => (
          <Notice tone="warning" actions={scrapePlan().feed && [forgetCommand]}>
            <Sentence text={message()} />
          </Notice>
        )}
      </Show>
      <Show
        when={scrapeStatus().targets.length > 0}
        fallback={
          <p class="muted">
            It is scraped into the database “live” for as long as Ferula is open in a tab.
          </p>
        }
      >
        <ul class="targets" aria-label="Targets">
          <Index each={scrapeStatus().targets}>{(target) => <TargetRow target={target()} />}</Index>
        </ul>
      </Show>
    </Dialog>
  );
}

function describe({ job, interval, paused, last }: TargetStatus): string {
  const health = paused ? 'Paused' : !last ? 'Waiting' : last.error ? 'Down' : 'Up';
  const scrape =
    last &&
    `${plural(last.samples, 'sample')} in ${formatElapsed(last.duration)} at ${formatTime(last.time - (last.time % 1000))}`;
  return [health, `job ${job}`, `every ${formatDuration(interval)}`, scrape]
    .filter(Boolean)
    .join(' · ');
}

function TargetRow(props: { target: TargetStatus }) {
  const last = () => (props.target.paused ? undefined : props.target.last);
  return (
    <li>
      <span class="health" classList={{ up: !!last(), down: !!last()?.error }} />
      <code class="truncate" title={props.target.url}>
        {props.target.url}
      </code>
      <div class="row">
        <Button small onClick={() => setPaused(props.target, !props.target.paused)}>
          {props.target.paused ? 'Resume' : 'Pause'}
        </Button>
        <Show when={props.target.watch}>
          <IconButton
            icon="trash"
            label="Stop watching"
            onClick={() => removeWatch(props.target)}
          />
        </Show>
      </div>
      <p class="small muted">{describe(props.target)}</p>
      <Show when={last()?.error}>
        {(error) => (
          <p class="small failure">
            <Sentence text={error()} />
          </p>
        )}
      </Show>
    </li>
  );
}
