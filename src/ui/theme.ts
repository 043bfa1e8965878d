import { createRenderEffect, createSignal } from 'solid-js';
import { createPreference } from './preference';

const systemDark = matchMedia('(prefers-color-scheme: dark)');
const [systemIsDark, setSystemIsDark] = createSignal(systemDark.matches);
systemDark.addEventListener('change', (event) => setSystemIsDark(event.matches));

const [theme, setTheme] = createPreference<'system' | 'light' | 'dark'>('theme', 'system');

export function isDark(): boolean {
  return theme() === 'system' ? systemIsDark() : theme() === 'dark';
}

/** Switching back to what the system uses follows the system again. */
export function toggleTheme(): void {
  if (isDark() !== systemIsDark()) setTheme('system');
  else setTheme(isDark() ? 'light' : 'dark');
}

/** Runs before ordinary effects, so those that read `themeValue` see the new theme. */
export function applyTheme(): void {
  createRenderEffect(() => (document.documentElement.dataset.theme = isDark() ? 'dark' : 'light'));
}

/** A CSS variable's value, for drawing on a canvas. Reactive inside an effect. */
export function themeValue(variable: string): string {
  isDark();
  return getComputedStyle(document.documentElement).getPropertyValue(variable).trim();
}
