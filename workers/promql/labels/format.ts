import { sortedNames, type Labels } from '../../model/labels';
import { quote, quoteName } from '../../model/quoting';

/** Spells labels as Prometheus's errors do, the name among them: `{__name__="up", job="a"}`. */
export function formatLabelSet(labels: Labels): string {
  const pairs = sortedNames(labels).map((name) => `${quoteName(name)}=${quote(labels[name])}`);
  return `{${pairs.join(', ')}}`;
}
