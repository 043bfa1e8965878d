import { createSignal, Index, Show, type Accessor, type JSX } from 'solid-js';
import { Button } from '../ui/Button';
import { formatCount } from '../ui/format';

interface SomeProps<T> {
  each: readonly T[];
  /** How many are drawn before the user asks for more. */
  first: number;
  children: (item: Accessor<T>, index: number) => JSX.Element;
}

const MORE = 50;

/** The start of a list that may be very long. */
export function Some<T>(props: SomeProps<T>) {
  const [more, setMore] = createSignal(0);
  const limit = () => props.first + more();
  return (
    <>
      <Index each={props.each.slice(0, limit())}>{props.children}</Index>
      <Show when={props.each.length > limit()}>
        <div class="row small muted some-more">
          Showing {formatCount(limit())} of {formatCount(props.each.length)}.
          <Button small onClick={() => setMore(more() + MORE)}>
            Show more
          </Button>
        </div>
      </Show>
    </>
  );
}
