import type { Progress } from '../../../workers/model/task';
import { formatBytes, plural } from '../../ui/format';

/** Before this, the speed so far says little about the rest. */
const SETTLING_MS = 500;

function timeLeft({ done, total }: Progress, elapsed: number): string | undefined {
  if (total > 0 && done >= total) return 'storing';
  if (total === 0 || done === 0 || elapsed < SETTLING_MS) return undefined;
  const seconds = Math.ceil((elapsed * (total - done)) / done / 1000);
  return `about ${seconds < 90 ? `${seconds} s` : `${Math.round(seconds / 60)} min`} left`;
}

/** `120 MB of 400 MB · 1,200,000 rows · about 3 s left` */
export function progressText(progress: Progress, elapsed: number): string {
  const { done, total, rows } = progress;
  const bytes = total > 0 ? `${formatBytes(done)} of ${formatBytes(total)}` : formatBytes(done);
  const parts = [
    bytes,
    rows === undefined ? undefined : plural(rows, 'row'),
    timeLeft(progress, elapsed),
  ];
  return parts.filter(Boolean).join(' · ');
}
