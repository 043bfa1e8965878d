import type { TimeRange } from '../../../workers/model/time';
import { readWindow, type WindowText } from '../../query/time/read-window';
import { currentSecond, rangeOf } from '../../query/time/window';
import { zone } from '../../ui/zone';

/** What is to be moved, as typed. */
export interface SelectionForm extends WindowText {
  selector: string;
}

export const EVERY_SERIES = '{__name__=~".+"}';

export async function readSelection(
  form: SelectionForm,
): Promise<TimeRange & { selector: string }> {
  const now = currentSecond();
  const range = rangeOf(await readWindow(form, now, zone()), now);
  return { selector: form.selector.trim() || EVERY_SERIES, ...range };
}
