import { createSignal, Show } from 'solid-js';
import { Button } from './Button';
import { Dialog } from './Dialog';

interface Question {
  title: string;
  /** What will happen, and whether it can be undone. */
  message: string;
  /** The verb on the button, such as "Delete". */
  action: string;
  danger?: boolean;
}

const [pending, setPending] = createSignal<Question & { answer: (agreed: boolean) => void }>();

/** Asks before a step that is hard to undo. Resolves to false when dismissed. */
export function confirm(question: Question): Promise<boolean> {
  pending()?.answer(false);
  return new Promise((resolve) => {
    const answer = (agreed: boolean) => {
      setPending(undefined);
      resolve(agreed);
    };
    setPending({ ...question, answer });
  });
}

/** Draws the open question. The shell mounts it once. */
export function ConfirmHost() {
  return (
    <Show when={pending()} keyed>
      {(question) => (
        <Dialog
          title={question.title}
          onClose={() => question.answer(false)}
          footer={
            <>
              <Button autofocus onClick={() => question.answer(false)}>
                Cancel
              </Button>
              <Button
                variant={question.danger ? 'danger' : 'primary'}
                onClick={() => question.answer(true)}
              >
                {question.action}
              </Button>
            </>
          }
        >
          <p>{question.message}</p>
        </Dialog>
      )}
    </Show>
  );
}
