import { engine } from '../../sources/engine';
import { formatCount } from '../../ui/format';
import { createStored } from './stored';

/** No list of series is kept, so they are counted, and only for the measurements in sight. */
export function SeriesCount(props: { db: string; measurement: string }) {
  const count = createStored(
    () => ({ db: props.db, measurement: props.measurement }),
    (request, task) => engine.countSeries(request, task).then(formatCount),
  );
  return (
    <span title={count.error()?.message}>{count.error() ? 'unknown' : (count.value() ?? '…')}</span>
  );
}
