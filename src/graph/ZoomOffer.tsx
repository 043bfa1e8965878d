import { createContext, createSignal, Show, useContext } from 'solid-js';
import type { TimeRange } from '../../workers/model/time';
import { Button, IconButton } from '../ui/Button';

/** A drag across a graph: what was picked, out of which range. */
export interface Zoom {
  window: TimeRange;
  before: TimeRange;
}

/** Answers "What changed here?". Graphs offer the question only where this is provided. */
export const AskWhatChanged = createContext<(zoom: Zoom) => void>();

/** One offer stands at a time, on the graph that was dragged last. */
const [latest, setLatest] = createSignal<Zoom & { graph: symbol }>();

/** A zoomed range is rounded to seconds and steps, so it differs a little from the drag. */
function isAbout(range: TimeRange, { start, end }: TimeRange): boolean {
  return Math.abs(range.start - start) + Math.abs(range.end - end) < (end - start) / 2;
}

/**
 * Call `zoomed` after a drag, and put `Offer` in the graph's positioned box. The offer stands for as
 * long as `range` shows what was dragged.
 */
export function createZoomOffer(range: () => TimeRange) {
  const graph = Symbol();
  const ask = useContext(AskWhatChanged);
  const standing = () => {
    const zoom = latest();
    return ask && zoom?.graph === graph && isAbout(range(), zoom.window) ? zoom : undefined;
  };

  function accept(zoom: Zoom) {
    setLatest(undefined);
    ask?.(zoom);
  }

  return {
    zoomed: (window: TimeRange) => void setLatest({ graph, window, before: range() }),
    Offer: () => (
      <Show when={standing()}>
        {(zoom) => (
          <div class="zoom-offer">
            <Button small variant="quiet" icon="search" onClick={() => accept(zoom())}>
              What changed here?
            </Button>
            <IconButton small icon="close" label="Dismiss" onClick={() => setLatest(undefined)} />
          </div>
        )}
      </Show>
    ),
  };
}
