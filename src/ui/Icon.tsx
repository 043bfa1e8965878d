/** Strokes on a 16-unit grid. */
const PATHS = {
  bell: 'M2.5 12h11L12 10V6.2a4 4 0 0 0-8 0V10Zm4 2.2h3',
  book: 'M8 4c-1.5-1.2-3.5-1.3-6-1v9.5c2.5-.3 4.5-.2 6 1 1.5-1.2 3.5-1.3 6-1V3c-2.5-.3-4.5-.2-6 1Zm0 0v9.5',
  bookmark: 'M4 2h8v12l-4-3-4 3Z',
  check: 'm3 8.5 3.2 3.2L13 4.5',
  chevronDown: 'm4.5 6.5 3.5 3.5 3.5-3.5',
  chevronLeft: 'm10 4-4 4 4 4',
  chevronRight: 'm6 4 4 4-4 4',
  chevronUp: 'm4.5 9.5 3.5-3.5 3.5 3.5',
  clock: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2Zm0 3v3l2 1.5',
  close: 'm4 4 8 8m0-8-8 8',
  copy: 'M5.5 5.5h8v8h-8Zm-3 5v-8h8',
  database:
    'M13 4c0 1.1-2.2 2-5 2s-5-.9-5-2 2.2-2 5-2 5 .9 5 2Zm0 0v8c0 1.1-2.2 2-5 2s-5-.9-5-2V4m0 4c0 1.1 2.2 2 5 2s5-.9 5-2',
  download: 'M8 2v8M5 7.5l3 3 3-3M2.5 11v2.5h11V11',
  edit: 'm2.5 13.5.7-3.2L11 2.5 13.5 5l-7.8 7.8Z',
  error: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2Zm0 3v3.5M8 11v.01',
  file: 'M3.5 2H9l3.5 3.5V14h-9ZM9 2v3.5h3.5',
  fit: 'M2 3v10M14 3v10M4.5 8h7M6.5 6l-2 2 2 2m3-4 2 2-2 2',
  format: 'M2.5 3.5h11M6 6.5h7.5M6 9.5h5M2.5 12.5h7',
  history: 'M2.3 9.5A5.8 5.8 0 1 0 3 5M2.5 2.5v3h3M8 5.2v3l2 1.2',
  info: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2Zm0 5.5V11M8 5v.01',
  keyboard: 'M1.5 4h13v8h-13Zm3.5 5.5h6M4.5 6.7h.01m2.3 0h.01m2.3 0h.01m2.3 0h.01',
  link: 'm6.5 9.5 3-3M7 4.5l1.2-1.2a3.1 3.1 0 0 1 4.5 4.5L11.5 9M9 11.5l-1.2 1.2a3.1 3.1 0 0 1-4.5-4.5L4.5 7',
  list: 'M5.5 4h8m-8 4h8m-8 4h8M2.5 4h.01M2.5 8h.01m0 4h.01',
  moon: 'M13.5 9.5a5.8 5.8 0 1 1-7-7 5 5 0 0 0 7 7Z',
  more: 'M3 7.6a.4.4 0 1 0 .01 0M8 7.6a.4.4 0 1 0 .01 0M13 7.6a.4.4 0 1 0 .01 0',
  play: 'M4.5 3v10l8-5Z',
  plus: 'M8 3v10M3 8h10',
  refresh: 'M13.5 9.5A5.7 5.7 0 1 1 13 5m.5-2.5v3h-3',
  search: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9Zm3.3 7.8 3.2 3.2',
  server: 'M2.5 2.5h11V7h-11Zm0 6.5h11v4.5h-11ZM5 4.75h.01M5 11.25h.01',
  settings: 'M2 4.5h7m3 0h2m-12 7h2m3 0h7M10.5 3a1.5 1.5 0 1 0 .01 0M5.5 10a1.5 1.5 0 1 0 .01 0',
  stop: 'M4 4h8v8H4Z',
  sun: 'M8 5.2a2.8 2.8 0 1 0 .01 0M8 1.5v1m0 11v1M1.5 8h1m11 0h1M3.4 3.4l.7.7m7.8 7.8.7.7m0-9.2-.7.7m-7.8 7.8-.7.7',
  trash: 'M2.5 4.5h11M6 4.5v-2h4v2m-6 0 .6 9h6.8l.6-9',
  upload: 'M8 10.5v-8M5 5.5l3-3 3 3M2.5 11v2.5h11V11',
  warning: 'M8 2.2 1.7 13.3h12.6ZM8 6.5V9m0 2.2v.01',
  zoomOut: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9Zm3.3 7.8 3.2 3.2M5.2 7h3.6',
};

export type IconName = keyof typeof PATHS;

/** Decorative: the control around it carries the name. */
export function Icon(props: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[props.name]} />
    </svg>
  );
}
