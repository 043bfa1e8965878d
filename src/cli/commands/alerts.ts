import { plural } from '../../../workers/model/counts';
import { formatLabels } from '../../../workers/model/labels';
import { formatDuration, formatIsoTime, type TimeRange } from '../../../workers/model/time';
import type { History } from '../../../workers/rules/alertmanager/history';
import { joinRuleTexts } from '../../../workers/rules/file/join';
import { readRuleText } from '../../../workers/rules/file/rule-text';
import {
  describeHindrance,
  EXPIRED,
  formatAlert,
  pathTo,
  REASONS,
} from '../../../workers/rules/public';
import { usageError } from '../arguments';
import { defineCommand, type Options } from '../command';
import { noteRecoded, openInputFiles } from '../input-files';
import { loadFiles } from '../load';
import { DIALECT_OPTION, LOAD_OPTIONS, readTime } from '../options';
import { note, printAll } from '../output';
import { noteOutcome, readRuleFiles } from '../rules';

const OPTIONS = {
  rules: {
    value: 'YAML',
    multiple: true,
    help: 'A Prometheus rule file, or a folder of them. May be repeated.',
  },
  alertmanager: { value: 'YAML', help: 'alertmanager.yml, or its Secret or ConfigMap.' },
  'external-label': {
    value: 'NAME=VALUE',
    multiple: true,
    help: "One of Prometheus's external labels, for alerts that lack it.",
  },
  start: { value: 'T', help: 'Leave out what was over by then: Unix seconds or RFC 3339.' },
  end: { value: 'T', help: 'Evaluate up to this time (default: the end of the data).' },
  json: { help: 'Print the alerts and notifications as JSON.' },
  ...DIALECT_OPTION,
  ...LOAD_OPTIONS,
} as const satisfies Options;

export const alerts = defineCommand({
  usage: 'alerts FILE… --rules YAML [--alertmanager YAML] [--start T --end T] [OPTIONS]',
  summary: 'Show which alerts would have fired, and who would have been told.',
  details: 'Nothing is sent, and no address in the configuration is contacted.',
  options: OPTIONS,
  examples: [
    'ferula alerts incident.lp --rules alerts.yml',
    'ferula alerts incident.lp --rules rules/ --alertmanager alertmanager.yml --json',
  ],

  async run(paths, values) {
    if (paths.length === 0 || !values.rules) {
      throw usageError('Give a file and its rules: ferula alerts dump.lp --rules alerts.yml');
    }
    const [start, end] = (['start', 'end'] as const).map((name) =>
      values[name] === undefined ? undefined : readTime(name, values[name]),
    );
    const shown = { start: start ?? -Infinity, end: end ?? Infinity };
    if (shown.end < shown.start) throw usageError('--end is before --start. Swap them.');
    // A mistake in these is not worth the wait for a large file.
    const externalLabels = values['external-label']?.join();
    const files = await readRuleFiles(values.rules);
    const alertmanager =
      values.alertmanager === undefined ? undefined : await readConfigFile(values.alertmanager);

    const { engine, source } = await loadFiles(paths, values);
    const request = {
      text: joinRuleTexts(files),
      history: { alertmanager, externalLabels, start, end },
    };
    const report = await engine.tryRules(source, request);
    const { history } = report;
    if (!history || !report.range) throw usageError('The files hold no samples.');
    noteOutcome(report, files);
    if (history.failure) throw usageError(history.failure);
    const found = resultOf(history, shown);
    await printAll(values.json ? asJson(found) : asText(found, history));
    return 0;
  },
});

/** Its text, without secrets. As in Alertmanager, any mistake is an error. */
async function readConfigFile(path: string): Promise<string> {
  const [file, ...others] = await openInputFiles([path]);
  if (!file || others.length > 0) throw usageError('--alertmanager takes one file.');
  const text = await readRuleText(file, () => noteRecoded(file));
  // The YAML parser would slow the start of every other command.
  const { checkConfig, noConfigIn, openConfig } =
    await import('../../../workers/rules/alertmanager/open');
  const opened = openConfig({ name: file.path, text });
  if (!opened) throw usageError(noConfigIn(file.path));
  const { remarks, config } = checkConfig(opened.text);
  const last = remarks.findLast(({ severity }) => severity === 'error');
  const spell = ({ line, message }: (typeof remarks)[number]) =>
    `${opened.name}:${line + opened.linesBefore}: ${message}`;
  for (const remark of remarks) if (remark !== last) note(spell(remark));
  if (!config && last) throw usageError(spell(last));
  return opened.text;
}

type Result = ReturnType<typeof resultOf>;

/** Times are in Unix seconds. */
function resultOf({ alerts, replay }: History, { start, end }: TimeRange) {
  const { routes = [], destinations = [], notifications = [] } = replay ?? {};
  const labelsOf = (alert: number) => alerts[alert].labels;
  const firings = alerts.flatMap(({ labels, firings }, alert) =>
    firings.map((firing, i) => ({
      labels,
      start: firing.start / 1000,
      end: firing.end / 1000,
      ongoing: firing.ongoing ?? false,
      expired: firing.expired ?? false,
      routes: (destinations.at(alert) ?? []).map(({ route, fates }) => {
        const { toldAt, hindrance } = fates[i];
        return {
          receiver: routes[route].receiver,
          path: pathTo(routes, route).map(({ matchers }) => matchers),
          toldAt: toldAt === undefined ? null : toldAt / 1000,
          whyNot: toldAt === undefined ? describeHindrance(hindrance, alerts) : null,
        };
      }),
    })),
  );
  return {
    alerts: firings
      .filter((one) => (one.ongoing || one.end >= start / 1000) && one.start <= end / 1000)
      .sort((a, b) => a.start - b.start),
    notifications: notifications
      .filter(({ time }) => time >= start)
      .map(({ time, receiver, integrations, groupLabels, reason, firing, resolved }) => ({
        time: time / 1000,
        receiver,
        integrations,
        groupLabels,
        reason: REASONS[reason],
        firing: firing.map(labelsOf),
        resolved: resolved.map(labelsOf),
      })),
  };
}

/** In pieces, since the whole may be longer than a string can be. */
function* asJson(result: Result): Generator<string> {
  for (const [i, [name, items]] of Object.entries(result).entries()) {
    yield `${i === 0 ? '{' : '],'}"${name}":[`;
    for (const [j, item] of items.entries()) yield (j > 0 ? ',' : '') + JSON.stringify(item);
  }
  yield ']}\n';
}

function* asText({ alerts, notifications }: Result, { replay }: History): Generator<string> {
  const clock = (seconds: number) => formatIsoTime(Math.round(seconds * 1000));
  yield `${plural(alerts.length, 'alert')}\n`;
  for (const { labels, start, end, ongoing, expired, routes } of alerts) {
    const ending = ongoing ? ', and still at the end' : expired ? `, then ${EXPIRED}` : '';
    const length = formatDuration(Math.round((end - start) * 1000)) + ending;
    yield `${clock(start)}  ${formatAlert(labels)} fired for ${length}\n`;
    for (const { receiver, toldAt, whyNot } of routes) {
      yield `  ${receiver}: ${toldAt === null ? `not told, ${whyNot}` : `told at ${clock(toldAt)}`}\n`;
    }
  }
  if (!replay) return;
  const counts = new Map(replay.receivers.map(({ name }) => [name, 0]));
  yield `\n${plural(notifications.length, 'notification')}\n`;
  for (const { time, receiver, groupLabels, firing, resolved } of notifications) {
    counts.set(receiver, (counts.get(receiver) ?? 0) + 1);
    yield `${clock(time)}  ${receiver} ${formatLabels(groupLabels)}: ${firing.length} firing, ${resolved.length} resolved\n`;
  }
  yield `\n${plural(counts.size, 'receiver')}\n`;
  for (const [name, count] of counts) yield `${name}: ${plural(count, 'notification')}\n`;
}
