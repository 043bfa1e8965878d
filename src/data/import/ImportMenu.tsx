import { setShowsTargets } from '../../sources/watching';
import { pick, setPastedText } from '../../ui/FilePicker';
import { Menu, type MenuItem } from '../../ui/Popover';

const ITEMS: MenuItem[] = [
  { label: 'Choose files…', icon: 'file', run: () => pick('files') },
  { label: 'Choose a folder…', icon: 'list', run: () => pick('folder') },
  { label: 'Paste text…', icon: 'edit', run: () => setPastedText('') },
  { label: 'Watch an endpoint…', icon: 'refresh', run: () => setShowsTargets(true) },
];

export function ImportMenu() {
  return <Menu label="Import data" text="Import" icon="upload" align="end" items={ITEMS} />;
}
