import { labelValue, METRIC_NAME, type Labels } from '../../model/labels';
import { LineFault } from '../text/line-reader';
import { isLog } from './records';
import {
  isObject,
  labelsOf,
  listOf,
  objectOf,
  objectsOf,
  serverError,
  textOf,
  type JsonDialect,
  type JsonObject,
  type JsonRows,
} from './rows';
import { prometheusAnswer, victoriaMetricsExport } from './series';

const tagsOf = (json: unknown): Labels => labelsOf(Object.entries(objectOf(json)));

const influxql: JsonDialect = {
  format: 'influxql-json',
  fits: ({ results }) =>
    objectsOf(results).some((one) => ['statement_id', 'series', 'error'].some((key) => key in one)),
  read(json, rows) {
    const results = objectsOf(json.results);
    for (const { name, tags, columns, values } of results.flatMap(({ series }) =>
      objectsOf(series),
    )) {
      const names = listOf(columns).map(textOf);
      const time = names.indexOf('time');
      if (time < 0) throw new LineFault(0, 'The answer has no times. Save that of a SELECT.');
      for (const cells of listOf(values).map(listOf)) {
        const pairs = names.flatMap((column, i): [string, unknown][] =>
          i === time ? [] : [[column, cells[i]]],
        );
        const texts = labelsOf(pairs.filter(([, value]) => typeof value === 'string'));
        const fields = pairs.filter(([, value]) => typeof value !== 'string');
        rows.addRow(textOf(name), { ...texts, ...tagsOf(tags) }, fields, rows.stamp(cells[time]));
      }
    }
    const failed = results.find(({ error }) => error);
    if (failed) throw serverError(failed.error);
  },
};

const isTelegrafRow = (json: JsonObject): boolean => isObject(json.fields) && 'name' in json;

const telegraf: JsonDialect = {
  format: 'telegraf-json',
  fits: (json) => isTelegrafRow(json) || objectsOf(json.metrics).some(isTelegrafRow),
  read(json, rows) {
    for (const row of isTelegrafRow(json) ? [json] : objectsOf(json.metrics)) {
      const stamp = 'timestamp' in row ? rows.stamp(row.timestamp) : undefined;
      rows.addRow(textOf(row.name), tagsOf(row.tags), Object.entries(objectOf(row.fields)), stamp);
    }
  },
};

const k6: JsonDialect = {
  format: 'k6-json',
  fits: ({ type, metric, data }) =>
    (type === 'Point' || type === 'Metric') && typeof metric === 'string' && isObject(data),
  read({ type, metric, data }, rows) {
    const { time, value, tags } = objectOf(data);
    if (type === 'Point') rows.series(textOf(metric), tagsOf(tags))(value, rows.stamp(time));
  },
};

/** Grafana sends a frame as a schema and data, and a panel's own frames hold the values in the fields. */
const fieldsOf = (frame: JsonObject): JsonObject[] =>
  objectsOf(objectOf(frame.schema).fields ?? frame.fields);
const isFrame = (json: JsonObject): boolean =>
  isObject(json.schema) ? 'data' in json : fieldsOf(json).some((field) => 'values' in field);
const answersOf = ({ results }: JsonObject): JsonObject[] =>
  Object.values(objectOf(results)).filter(isObject);

const grafana: JsonDialect = {
  format: 'grafana-json',
  fits: (json) =>
    isFrame(json) ||
    objectsOf(json.series).some(isFrame) ||
    answersOf(json).some((answer) => 'frames' in answer || 'error' in answer),
  read(json, rows) {
    const answers = answersOf(json);
    const frames = [
      json,
      ...objectsOf(json.series),
      ...answers.flatMap((a) => objectsOf(a.frames)),
    ];
    for (const frame of frames.filter(isFrame)) readFrame(frame, rows);
    const failed = answers.find(({ error }) => error);
    if (failed) throw serverError(failed.error);
  },
};

/** JSON has no such numbers, so a frame writes `null` and lists where they stand. */
const ENTITIES = Object.entries({ NaN: NaN, Inf: Infinity, NegInf: -Infinity });

function readFrame(frame: JsonObject, rows: JsonRows): void {
  const data = objectOf(frame.data);
  const fields = fieldsOf(frame).map(({ name, type, labels, values: own }, i) => {
    const values = listOf(own ?? listOf(data.values)[i]);
    const entities = objectOf(listOf(data.entities)[i]);
    for (const [key, value] of ENTITIES) {
      for (const at of listOf(entities[key]))
        if (Number(at) < values.length) values[Number(at)] = value;
    }
    return { name: textOf(name), type, labels: tagsOf(labels), values };
  });
  const time = fields.find(({ type }) => type === 'time');
  if (!time && fields.length > 0) throw new LineFault(0, 'The data frame has no field of times.');
  const stamps = time?.values.map((value) => rows.stamp(value, 'ms')) ?? [];
  // In a frame that is a table, each row has labels of its own.
  const texts = fields.filter(({ type }) => type === 'string');
  for (const { name, type, labels, values } of fields) {
    if (type !== 'number' && type !== 'boolean') continue;
    const seriesAt = (i: number) => {
      const all = { ...labelsOf(texts.map((text) => [text.name, text.values[i]])), ...labels };
      return rows.series(labelValue(all, METRIC_NAME) || name, all);
    };
    const only = texts.length === 0 ? seriesAt(0) : undefined;
    stamps.forEach((stamp, i) => (only ?? seriesAt(i))(values[i], stamp));
  }
}

/** An OTLP value is wrapped in its type, such as `{"intValue": "2"}`. */
function unwrap(json: unknown): unknown {
  const { arrayValue, kvlistValue } = objectOf(json);
  if (arrayValue) return listOf(objectOf(arrayValue).values).map(unwrap);
  if (kvlistValue) return attributesOf(objectOf(kvlistValue).values);
  return Object.values(objectOf(json))[0];
}

const attributesOf = (json: unknown): Labels =>
  labelsOf(objectsOf(json).map(({ key, value }) => [textOf(key), unwrap(value)]));

const otlp: JsonDialect = {
  format: 'otlp-json',
  fits: (json) => 'resourceMetrics' in json,
  read(json, rows) {
    for (const resource of objectsOf(json.resourceMetrics)) {
      const shared = attributesOf(objectOf(resource.resource).attributes);
      const scopes = objectsOf(resource.scopeMetrics ?? resource.instrumentationLibraryMetrics);
      for (const metric of scopes.flatMap(({ metrics }) => objectsOf(metrics))) {
        readOtlpMetric(metric, shared, rows);
      }
    }
  },
};

function readOtlpMetric(metric: JsonObject, shared: Labels, rows: JsonRows): void {
  const pointsOf = (json: unknown) => objectsOf(objectOf(json).dataPoints);
  const skipped = pointsOf(metric.histogram ?? metric.exponentialHistogram ?? metric.summary);
  if (skipped.length > 0) rows.reading.log.notice('unsupported-type', rows.line, skipped.length);
  for (const point of pointsOf(metric.gauge ?? metric.sum)) {
    // The lowest flag says that no value was recorded.
    const value = Number(point.flags) % 2 === 1 ? null : (point.asDouble ?? point.asInt);
    const add = rows.series(textOf(metric.name), { ...shared, ...attributesOf(point.attributes) });
    add(value, rows.stamp(point.timeUnixNano, 'ns'));
  }
}

/** The first that fits reads the JSON. */
export const JSON_DIALECTS: readonly JsonDialect[] = [
  victoriaMetricsExport,
  prometheusAnswer,
  influxql,
  telegraf,
  k6,
  grafana,
  otlp,
];

/** What holds no samples that can be read, by a key that it has. */
const OTHERS: readonly (readonly [key: string, kind: string, remedy: string])[] = [
  ['resourceSpans', "OpenTelemetry's traces", 'Only its metrics are read.'],
  ['resourceLogs', "OpenTelemetry's logs", 'Only its metrics are read.'],
  ['stream', "Loki's logs", 'Save the answer to a metric query.'],
  ['root_group', "k6's summary, which has no times", 'Run k6 with --out json.'],
  ['sysstat', "sysstat's JSON", 'Record with sar -o, and run sadf with -d.'],
  ['panels', 'a Grafana dashboard', 'It holds queries, not samples.'],
  ['datapoints', "Graphite's JSON", 'Ask for it with format=csv.'],
  ['hits', 'an answer of Elasticsearch', 'Save the documents as CSV.'],
  ['MetricDataResults', 'an answer of CloudWatch', 'Save it as CSV.'],
  ['apiVersion', 'a Kubernetes object', 'It holds no samples.'],
];

/** Says why no dialect fits. */
export function explainJson(json: JsonObject): LineFault {
  if (json.status === 'error' || Object.keys(json).join() === 'error')
    return serverError(json.error);
  if (isLog(json)) {
    return new LineFault(
      0,
      'This JSON is a log. To read its numbers, give its columns roles with --column.',
    );
  }
  const [, kind, remedy] = OTHERS.find(([key]) => key in json) ?? [];
  return new LineFault(
    0,
    kind
      ? `This JSON is ${kind}. ${remedy}`
      : 'This JSON is no series, and no flat record with a time. Save the answer of /api/v1/query_range, or a table.',
  );
}
