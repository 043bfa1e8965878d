import { Show } from 'solid-js';
import { currentDatabase, databases, databasesKnown } from '../../sources/current';
import { StoragePanel } from '../backup/StoragePanel';
import { ImportList } from '../import/ImportList';
import { DatabaseList } from './DatabaseList';
import { DatabasePanel } from './DatabasePanel';
import './data-screen.css';

export default function DataScreen() {
  const summary = () => databases().find(({ name }) => name === currentDatabase());
  return (
    <div class="screen data-screen">
      <h1 class="visually-hidden">Data</h1>
      <Show when={databasesKnown()}>
        <div class="data-side">
          <DatabaseList />
          <StoragePanel />
        </div>
        <div class="data-main">
          <DatabasePanel db={currentDatabase()} summary={summary()} />
          <ImportList />
        </div>
      </Show>
    </div>
  );
}
