import { labelValue, METRIC_NAME, type Labels } from '../../model/labels';
import type { Reading } from '../format';

/** A file's name without its folders and extensions: what names data that has no name of its own. */
export function stemOf({ fileName }: Reading): string {
  return fileName.replace(/^.*[/\\]/s, '').replace(/(?<=.)(?:\.[a-z]\w*){1,2}$/i, '') || 'data';
}

/** Names a series that a query left without a metric name, so that it can be found again. */
export function withName(labels: Labels, reading: Reading, line: number): Labels {
  if (labelValue(labels, METRIC_NAME) !== '') return labels;
  reading.log.notice('unnamed', line);
  const name = stemOf(reading).replace(/[^\p{L}\p{N}_:]+/gu, '_');
  return { ...labels, [METRIC_NAME]: name };
}
