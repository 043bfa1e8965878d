import { For, Show } from 'solid-js';
import type { ImportReport, MetricMapping } from '../../../../workers/model/import-report';
import { RULE_NAMES } from '../../../../workers/model/import-sentences';
import { formatCount, plural } from '../../../ui/format';
import { Limited } from './Limited';

/** The PromQL name that each field was given, and by which convention. */
export function Mappings(props: { report: ImportReport }) {
  const origin = ({ database, measurement }: MetricMapping) =>
    props.report.databases.length > 1 ? `${measurement} (${database})` : measurement;
  return (
    <section class="report-part" aria-label="Metrics">
      <h3>
        {plural(props.report.metricCount, 'metric')} from{' '}
        {plural(props.report.mappingCount, 'field')}
      </h3>
      <Limited each={props.report.mappings} first={20}>
        {(shown) => (
          <div class="scroll-x" tabindex={0}>
            <table class="table report-mappings">
              <thead>
                <tr>
                  <th>In PromQL</th>
                  <th>Measurement</th>
                  <th>Field</th>
                  <th>Naming</th>
                </tr>
              </thead>
              <tbody>
                <For each={shown()}>
                  {(mapping) => (
                    <tr>
                      <td>
                        <code>{mapping.selector ?? '—'}</code>
                      </td>
                      <td>{origin(mapping)}</td>
                      <td>{mapping.field}</td>
                      <td class="muted">{RULE_NAMES[mapping.rule]}</td>
                    </tr>
                  )}
                </For>
              </tbody>
            </table>
          </div>
        )}
      </Limited>
      <Show when={props.report.mappingCount > props.report.mappings.length}>
        <p class="muted small">
          Only the first {formatCount(props.report.mappings.length)} fields are listed.
        </p>
      </Show>
    </section>
  );
}
