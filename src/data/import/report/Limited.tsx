import { createSignal, Show, type Accessor, type JSX } from 'solid-js';
import { Button } from '../../../ui/Button';
import { formatCount } from '../../../ui/format';

const STEP = 200;

interface LimitedProps<T> {
  each: readonly T[];
  /** How many are drawn before any are asked for. */
  first: number;
  children: (shown: Accessor<readonly T[]>) => JSX.Element;
}

/** The start of a list, and a button for more of it. */
export function Limited<T>(props: LimitedProps<T>) {
  const [extra, setExtra] = createSignal(0);
  const limit = () => props.first + extra();
  const left = () => props.each.length - limit();
  return (
    <>
      {props.children(() => props.each.slice(0, limit()))}
      <Show when={left() > 0}>
        <div>
          <Button small onClick={() => setExtra(extra() + STEP)}>
            Show {formatCount(Math.min(left(), STEP))} more
          </Button>
        </div>
      </Show>
    </>
  );
}
