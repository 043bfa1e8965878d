import { Show } from 'solid-js';
import { demo } from '../query/page/demo';
import { editServer } from '../sources/servers/editing';
import { chooseServer } from '../sources/servers/source-url';
import { setShowsTargets } from '../sources/watching';
import { Button } from '../ui/Button';
import { pick, setPastedText } from '../ui/FilePicker';
import { Icon } from '../ui/Icon';
import { Notice } from '../ui/Notice';
import './demo.css';

/** The page before it has any data. */
export function Welcome() {
  return (
    <div class="welcome">
      <header>
        <h1>A Prometheus in your browser tab</h1>
        <p class="muted">
          Drop the metrics of an incident, see what changed, and query them with exact PromQL.
          Nothing is uploaded, and it works offline.
        </p>
      </header>
      <section class="welcome-drop" aria-labelledby="welcome-drop">
        <Icon name="upload" />
        <h2 id="welcome-drop">Drop files anywhere on this page</h2>
        <p class="muted">
          Prometheus snapshots and data folders, InfluxDB line protocol, Prometheus or OpenMetrics
          text, CSV, saved query results, dashboards, rules and Ferula backups. Any of them may be
          in tar, zip, gzip or zstd.
        </p>
        <div class="row">
          <Button variant="primary" onClick={() => pick('files')}>
            Choose files
          </Button>
          <Button onClick={() => pick('folder')}>Choose a folder</Button>
          <Button onClick={() => setPastedText('')}>Paste text</Button>
        </div>
      </section>
      <section class="section">
        <h2>No data at hand?</h2>
        <p class="muted grow">
          Explore four synthetic hours of a small online shop, and find its incident in three
          clicks.
        </p>
        <div class="row">
          <Button icon="play" disabled={demo.loading()} onClick={() => void demo.run()}>
            {demo.loading() ? 'Building the demo…' : 'Load the demo'}
          </Button>
        </div>
        <Show when={demo.error()}>
          {(error) => <Notice tone="error">{error().message}</Notice>}
        </Show>
      </section>
      <section class="section">
        <h2>Have a server?</h2>
        <p class="muted grow">
          Query Prometheus, VictoriaMetrics or openGemini from here and check it against your data,
          or graph an exporter live.
        </p>
        <div class="row">
          <Button icon="server" onClick={() => editServer({ onSaved: chooseServer })}>
            Add a server
          </Button>
          <Button icon="refresh" onClick={() => setShowsTargets(true)}>
            Watch an endpoint
          </Button>
        </div>
      </section>
    </div>
  );
}
