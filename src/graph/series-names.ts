import {
  formatLabels,
  labelValue,
  METRIC_NAME,
  putLabel,
  type Labels,
} from '../../workers/model/labels';

/** The labels that every series has, with the same value. A lone series shares none. */
export function commonLabels(series: readonly { labels: Labels }[]): Labels {
  const common: Record<string, string> = {};
  if (series.length < 2) return common;
  for (const [name, value] of Object.entries(series[0].labels)) {
    if (series.every(({ labels }) => labelValue(labels, name) === value))
      putLabel(common, name, value);
  }
  return common;
}

/** A series' name: `format` with each `{{label}}` filled in, or else the labels that set it apart. */
export function seriesName(labels: Labels, common: Labels, format = ''): string {
  const formatted = format.replace(/\{\{([^{}]*)\}\}/g, (_, name: string) =>
    labelValue(labels, name.trim()),
  );
  if (formatted.trim() !== '') return formatted;
  const own: Record<string, string> = {};
  for (const [name, value] of Object.entries(labels)) {
    if (!Object.hasOwn(common, name)) putLabel(own, name, value);
  }
  const text = formatLabels(own);
  return Object.hasOwn(own, METRIC_NAME) || text === '{}' ? text : text.slice(1, -1);
}
