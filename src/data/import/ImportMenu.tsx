import { Menu, type MenuItem } from '../../ui/Popover';
import { pickAndImport, setPastedText } from './importing';

const ITEMS: MenuItem[] = [
  { label: 'Choose files…', icon: 'file', run: () => pickAndImport('files') },
  { label: 'Choose a folder…', icon: 'list', run: () => pickAndImport('folder') },
  { label: 'Paste text…', icon: 'edit', run: () => setPastedText('') },
];

export function ImportMenu() {
  return <Menu label="Import data" text="Import" icon="upload" align="end" items={ITEMS} />;
}
