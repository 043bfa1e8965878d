import { For, Show } from 'solid-js';
import {
  describeCause,
  listVerdict,
  tellingFirst,
  verdict,
  type ListEntry,
  type Report,
} from '../../workers/compare/public';
import { Sentence } from '../sources/servers/Sentence';
import { openInCompare } from './open';
import { Verdict } from './Verdict';
import { aboutQueries, OUTCOMES, wordingOf } from './wording';

/** A line for each query of a list. A query opens its own comparison. */
export function ListFindings(props: { report: Report }) {
  const outcome = () => {
    const all = props.report.entries.map((entry) => entry.outcome);
    if (all.includes('different')) return 'different';
    return all.includes('same') && !all.includes('error') ? 'same' : 'empty';
  };

  function findingOf(entry: ListEntry): string {
    if (entry.outcome === 'error') return entry.error;
    const wording = wordingOf(props.report);
    const causes = entry.causes.flatMap((cause) => [
      `${describeCause(cause, wording).title}.`,
      ...(cause.rules ?? []),
    ]);
    return [`${verdict(entry, wording)}.`, ...causes].join(' ');
  }

  return (
    <section class="section" aria-label="Verdict">
      <Verdict
        outcome={outcome()}
        text={listVerdict(props.report.entries)}
        {...aboutQueries(props.report)}
      />
      <ul class="compare-list">
        <For each={tellingFirst(props.report.entries)}>
          {(entry) => (
            <li>
              <span class={`badge ${OUTCOMES[entry.outcome].tone}`}>
                {OUTCOMES[entry.outcome].label}
              </span>
              <button
                type="button"
                class="mono"
                onClick={() => openInCompare({ mode: 'one', query: entry.query })}
              >
                <Show when={entry.title}>
                  <strong>{entry.title}</strong>
                </Show>
                {entry.query}
              </button>
              <p class="muted">
                <Sentence text={findingOf(entry)} />
              </p>
            </li>
          )}
        </For>
      </ul>
    </section>
  );
}
