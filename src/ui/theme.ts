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

/** Puts the chosen theme on the page, and gives the element that holds its variables. */
function themedRoot(): HTMLElement {
  const root = document.documentElement;
  const name = isDark() ? 'dark' : 'light';
  if (root.dataset.theme !== name) root.dataset.theme = name;
  return root;
}

export function applyTheme(): void {
  createRenderEffect(themedRoot);
}

/** A CSS variable's value, for drawing on a canvas. Reactive, and right even in a memo that runs before `applyTheme`. */
export function themeValue(variable: string): string {
  return getComputedStyle(themedRoot()).getPropertyValue(variable).trim();
}
