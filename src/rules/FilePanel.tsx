import { For, Show } from 'solid-js';
import { mayHoldAlertmanager } from '../../workers/ingest/public';
import type { LocatedRemark } from '../../workers/model/remark';
import { IconButton } from '../ui/Button';
import { download } from '../ui/download';
import { TextField } from '../ui/fields';
import { pick } from '../ui/FilePicker';
import { plural } from '../ui/format';
import { Icon } from '../ui/Icon';
import { Notice } from '../ui/Notice';
import {
  externalLabels,
  openRuleFiles,
  replacedText,
  ruleText,
  setExternalLabels,
  setRefusal,
  setReplacedText,
  setRuleText,
} from './open';
import { RuleEditor, type Reveal } from './RuleEditor';
import type { Session } from './session';

const MOST_LISTED = 200;

interface FilePanelProps {
  session: Session;
  reveal?: Reveal;
  onReveal: (reveal: Reveal) => void;
}

/** A pasted configuration goes the way of a dropped one, which takes its secrets out. */
function opensAsFile(text: string): boolean {
  if (!mayHoldAlertmanager(text)) return false;
  openRuleFiles([{ name: 'The pasted text', text }]).catch(setRefusal);
  return true;
}

/** The rule file, and what is wrong with it. */
export function FilePanel(props: FilePanelProps) {
  const report = () => props.session.trial.value();

  function swapBack() {
    setRuleText(replacedText());
    setReplacedText('');
  }

  return (
    <section class="section rule-file" aria-labelledby="rule-file">
      <header>
        <h2 id="rule-file">Rule file</h2>
        <span class="small muted">{report() && plural(report()?.rules.length ?? 0, 'rule')}</span>
        <IconButton icon="upload" label="Open a rule file" onClick={() => pick('files')} />
        <IconButton
          icon="download"
          label="Save the rule file"
          disabled={ruleText() === ''}
          onClick={() => download('rules.yml', ruleText())}
        />
      </header>
      <Show when={replacedText()}>
        <Notice
          actions={[{ label: 'Bring them back', run: swapBack }]}
          onDismiss={() => setReplacedText('')}
        >
          This replaced your earlier rules.
        </Notice>
      </Show>
      <RuleEditor
        label="Rule file"
        placeholder="Paste or type a Prometheus rule file"
        text={ruleText()}
        diverts={opensAsFile}
        checked={report()}
        reveal={props.reveal}
        onInput={props.session.typeRules}
        onRun={() => void props.session.run()}
      />
      <Remarks remarks={report()?.remarks} onReveal={props.onReveal} />
    </section>
  );
}

/** Alertmanager's configuration, and what is wrong with it. */
export function ConfigPanel(props: FilePanelProps) {
  const text = () => props.session.shownConfig();
  const checked = () => {
    const { history, config = '' } = props.session.trial.value() ?? {};
    return history && { text: history.safeText ?? config, remarks: history.remarks };
  };
  const isWhole = (inserted: string) => text().trim() === '' || /\bkind"?:/.test(inserted);

  return (
    <section class="section rule-file" aria-labelledby="config-file">
      <header>
        <h2 id="config-file">alertmanager.yml</h2>
        <IconButton icon="upload" label="Open a configuration" onClick={() => pick('files')} />
        <IconButton
          icon="trash"
          label="Forget the configuration"
          disabled={text() === ''}
          onClick={() => props.session.typeConfig('')}
        />
      </header>
      <p class="small muted">Only what routing reads is kept. Nothing is sent.</p>
      <RuleEditor
        label="Alertmanager configuration"
        placeholder="Paste or type alertmanager.yml"
        text={text()}
        diverts={(inserted) => isWhole(inserted) && opensAsFile(inserted)}
        checked={checked()}
        reveal={props.reveal}
        onInput={props.session.typeConfig}
        onTyping={props.session.setDrafting}
        onRun={() => void props.session.run()}
      />
      <Remarks remarks={checked()?.remarks} onReveal={props.onReveal} />
      <Show when={text() !== ''}>
        <TextField
          label="External labels"
          hint="Prometheus adds them to alerts that lack them."
          placeholder="cluster=prod, region=eu"
          mono
          value={externalLabels()}
          onCommit={setExternalLabels}
        />
      </Show>
    </section>
  );
}

function Remarks(props: { remarks?: LocatedRemark[]; onReveal: (reveal: Reveal) => void }) {
  const remarks = () =>
    (props.remarks ?? []).toSorted((a, b) => a.severity.localeCompare(b.severity));
  return (
    <Show when={remarks().length > 0}>
      <ul class="remarks small" aria-label="Mistakes and notices">
        <For each={remarks().slice(0, MOST_LISTED)}>
          {({ severity, line, message, span }) => (
            <li>
              <button
                type="button"
                class={severity}
                onClick={() => props.onReveal({ ...span, focus: true })}
              >
                <Icon name={severity} />
                <span>
                  <strong>Line {line}</strong> {message}
                </span>
              </button>
            </li>
          )}
        </For>
        <Show when={remarks().length > MOST_LISTED}>
          <li class="muted">The other {remarks().length - MOST_LISTED} are marked in the text.</li>
        </Show>
      </ul>
    </Show>
  );
}
