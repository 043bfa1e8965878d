import { For, Show } from 'solid-js';
import { IconButton } from '../ui/Button';
import { download } from '../ui/download';
import { pick } from '../ui/FilePicker';
import { plural } from '../ui/format';
import { Icon } from '../ui/Icon';
import { Notice } from '../ui/Notice';
import { replacedText, ruleText, setReplacedText, setRuleText } from './open';
import { RuleEditor, type Reveal } from './RuleEditor';
import type { Session } from './session';

const MOST_LISTED = 200;

interface FilePanelProps {
  session: Session;
  reveal?: Reveal;
  onReveal: (reveal: Reveal) => void;
}

/** The rule file, and what is wrong with it. */
export function FilePanel(props: FilePanelProps) {
  const report = () => props.session.trial.value();
  const remarks = () =>
    (report()?.remarks ?? []).toSorted((a, b) => a.severity.localeCompare(b.severity));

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
        text={ruleText()}
        checked={report()}
        reveal={props.reveal}
        onInput={props.session.type}
        onRun={() => void props.session.run()}
      />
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
            <li class="muted">
              The other {remarks().length - MOST_LISTED} are marked in the text.
            </li>
          </Show>
        </ul>
      </Show>
    </section>
  );
}
