import { colorVariable } from './colors';

export function Swatch(props: { color: number }) {
  return <span class="swatch" style={{ color: `var(${colorVariable(props.color)})` }} />;
}
