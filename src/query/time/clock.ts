import { createMemo, createSignal, type Accessor } from 'solid-js';
import { createSteady } from '../../ui/steady';
import { currentSecond } from './window';

/** What keeps the queries of one screen in step. */
export interface Clock {
  /** Where ranges that follow the clock end: the same for all queries, until they run again or move. */
  now: Accessor<number>;
  /** Goes up each time that every query is to run again. */
  round: Accessor<number>;
  runAll(): void;
}

/** `timings` gives the screen's ranges and steps as plain data. When they change, the time is read again. */
export function createClock(timings: Accessor<unknown>): Clock {
  const [round, setRound] = createSignal(0);
  const moved = createSteady(timings);
  const now = createMemo(() => {
    round();
    moved();
    return currentSecond();
  });
  return { now, round, runAll: () => void setRound((count) => count + 1) };
}
