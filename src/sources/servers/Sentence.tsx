import { Index } from 'solid-js';

/** Text whose backticks mark code, as the engine's sentences do. */
export function Sentence(props: { text: string }) {
  return (
    <Index each={props.text.split(/`([^`]+)`/)}>
      {(piece, i) => <>{i % 2 === 1 ? <code>{piece()}</code> : piece()}</>}
    </Index>
  );
}
