import { createMemo, Show } from 'solid-js';
import { explorerState } from '../query/page/current';
import { demo, setTouring } from '../query/page/demo';
import { goToScreen } from '../ui/navigation';
import { Notice } from '../ui/Notice';
import { EXAMPLES } from './examples';

/** Keeps the current example's note in sight, and leads on to the next. */
export default function Tour() {
  // Editing an example's query does not lose the place.
  const place = createMemo((before: number) => {
    const found = EXAMPLES.findIndex(({ query }) => query === explorerState().panels[0].query);
    return found < 0 ? before : found;
  }, -1);
  const step = (label: string, by: number) => ({
    label,
    run: () => void demo.run(EXAMPLES[place() + by].query),
  });
  // Made once, so that a button keeps the focus from one example to the next.
  const [start, previous, next] = [
    step('Start the tour', 1),
    step('Previous', -1),
    step('Next', 1),
  ];
  const steps = () => [
    ...(place() > 0 ? [previous] : []),
    ...(place() < EXAMPLES.length - 1 ? [next] : []),
  ];
  const overview = { label: 'Find the incident', run: () => goToScreen('overview') };
  const end = () => setTouring(false);

  return (
    <Show
      when={place() >= 0}
      fallback={
        <Notice title="Synthetic data" actions={[overview, start]} onDismiss={end}>
          Four invented hours of a small online shop. Something went wrong: let the Overview find
          it, or follow {EXAMPLES.length} queries to the cause.
        </Notice>
      }
    >
      <Notice
        title={`${place() + 1}/${EXAMPLES.length} ${EXAMPLES[place()].title}`}
        actions={steps()}
        onDismiss={end}
      >
        {EXAMPLES[place()].note}
      </Notice>
    </Show>
  );
}
