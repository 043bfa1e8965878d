import { pick } from '../../data/import/FilePicker';
import { demo } from '../../demo/demo';
import { Button } from '../../ui/Button';

/** For a link opened in a browser that holds no data. */
export function NoData(props: { query: string }) {
  return (
    <div class="empty" role="status">
      <p>
        {demo.error()?.message ??
          'There is no data in this browser yet. Drop a file anywhere on the page.'}
      </p>
      <div class="row">
        <Button variant="primary" onClick={() => pick('files')}>
          Choose files
        </Button>
        <Button icon="play" disabled={demo.loading()} onClick={() => void demo.run(props.query)}>
          Run it on the demo
        </Button>
      </div>
    </div>
  );
}
