import type { Both, Side } from '../../workers/compare/public';
import { colorVariable } from '../graph/colors';

/** Slots of the series palette. The right side is dashed too, so that the left shows through it. */
export const SIDE_COLORS: Both<number> = { left: 0, right: 1 };

/** A sample of a side's line. */
export function SideMark(props: { side: Side }) {
  return (
    <span
      class={`side-mark ${props.side}`}
      style={{ color: `var(${colorVariable(SIDE_COLORS[props.side])})` }}
    />
  );
}
