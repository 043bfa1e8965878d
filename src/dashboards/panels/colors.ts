import type { Color } from '../../../workers/dashboard/public';
import { cssColor, PALETTE_SIZE } from '../../graph/colors';

const NAMED = /^(super-light-|light-|semi-dark-|dark-)?(green|yellow|blue|orange|red|purple)$/;
/** How far each of Grafana's shades is from the plain colour, in lightness. */
const SHADES: Record<string, number> = {
  'super-light-': 0.12,
  'light-': 0.06,
  'semi-dark-': -0.05,
  'dark-': -0.1,
};

/**
 * A dashboard's colour in this theme. Grafana's names become the theme's own tones. Any other colour
 * keeps its hue, but was chosen for one background, so it is brought to where it shows on both.
 */
export function themed(color: Color | undefined): string {
  if (color === undefined || color === 'text') return 'var(--text)';
  if (typeof color === 'number') return cssColor(color % PALETTE_SIZE);
  if (typeof color === 'object') {
    return `color-mix(in oklch, ${themed(color.to)} ${Math.round(color.share * 100)}%, ${themed(color.from)})`;
  }
  const [, shade, name] = NAMED.exec(color) ?? [];
  if (name)
    return shade
      ? `oklch(from var(--tone-${name}) calc(l + ${SHADES[shade]}) c h)`
      : `var(--tone-${name})`;
  if (isClear(color) || !CSS.supports('color', color)) return 'var(--text-muted)';
  // A colour that is nearly black was meant to recede, which grey does here.
  return `oklch(from ${color} clamp(0.54, l, 0.78) min(c, 0.16, 1.1 * (l - 0.26)) h / 1)`;
}

/** Whether the dashboard asks for no colour at all. */
export function isClear(color: Color | undefined): boolean {
  return typeof color === 'string' && /^(transparent|#[\da-f]{6}00|rgba\(.*,\s*0\))$/i.test(color);
}
