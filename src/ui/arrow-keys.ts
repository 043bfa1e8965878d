const MOVES: Record<string, ((index: number, count: number) => number) | undefined> = {
  ArrowRight: (index) => index + 1,
  ArrowDown: (index) => index + 1,
  ArrowLeft: (index) => index - 1,
  ArrowUp: (index) => index - 1,
  Home: () => 0,
  End: (_, count) => count - 1,
};

/** Moves the focus round a group's buttons, and returns the one that it reached. */
export function moveFocus(
  event: KeyboardEvent & { currentTarget: HTMLElement },
): HTMLElement | undefined {
  const move = MOVES[event.key];
  const buttons = [...event.currentTarget.querySelectorAll<HTMLElement>('button:enabled')];
  if (!move || event.altKey || buttons.length === 0) return undefined;
  event.preventDefault();
  const index = buttons.findIndex((button) => button === document.activeElement);
  const next = buttons.at(move(index, buttons.length) % buttons.length);
  next?.focus();
  return next;
}
