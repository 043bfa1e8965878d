import { FerulaError } from '../../model/errors';
import type { Format } from '../format';
import { findLayout } from './layout';
import { PlainTableReader } from './plain-reader';
import { Survey } from './survey';

/** Reads CSV or TSV with a header and a time column, as spreadsheets and dashboards save it. */
export const plainTable: Format = (head) => {
  const layout = findLayout(head);
  if (!layout) return undefined;
  return async (source, reading) => {
    const survey = new Survey(layout, reading.options);
    await source.readLines(survey);
    const plan = survey.plan();
    if (!plan.columns.some(({ kind }) => kind === 'number')) {
      const mixed = plan.columns.findIndex(({ kind }) => kind === 'mixed-units');
      throw new FerulaError(
        'input',
        mixed < 0
          ? 'It seems to be a table with no column of numbers, so it holds no samples.'
          : `Column "${layout.header[mixed]}" mixes units. Save the numbers unformatted.`,
      );
    }
    await source.readLines(new PlainTableReader(reading, layout, plan));
    return 'csv';
  };
};
