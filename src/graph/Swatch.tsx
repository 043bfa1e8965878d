import { cssColor, type Color } from './colors';

export function Swatch(props: { color: Color }) {
  return <span class="swatch" style={{ color: cssColor(props.color) }} />;
}
