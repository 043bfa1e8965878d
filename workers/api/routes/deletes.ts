import { missingParameter } from '../parameters';
import { noContent, success } from '../responses';
import type { Call, Route } from '../route';
import { readSelection } from './listings';

export const DELETE_ROUTES: Route[] = [
  {
    methods: ['POST', 'PUT'],
    paths: ['/admin/tsdb/delete_series'],
    writes: true,
    answer: (call) => deleteSeries(call).then(() => noContent()),
  },
  {
    methods: ['DELETE'],
    paths: ['/series'],
    writes: true,
    answer: async (call) => success({ numDeleted: await deleteSeries(call) }),
  },
];

function deleteSeries(call: Call): Promise<number> {
  const selection = readSelection(call);
  if (selection.match.length === 0) missingParameter('match[]');
  return call.engine.deleteSeries({ db: call.source.db, ...selection });
}
