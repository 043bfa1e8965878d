import { Show } from 'solid-js';
import { DEFAULT_FILE_LABEL } from '../../../../workers/model/import-remedies';
import type {
  ImportOptions,
  ImportReport,
  NoticeKind,
} from '../../../../workers/model/import-report';
import { localZoneName } from '../../../../workers/model/time-zone';
import { Checkbox, Select, type Option } from '../../../ui/fields';

const WITHOUT_ZONE: NoticeKind[] = ['no-zone', 'unclear-zone', 'serial-date'];

/** The one that was given and this computer's come first. */
function zonesWith(given = ''): Option<string>[] {
  const local = localZoneName();
  const names = new Set(['', given, local, ...Intl.supportedValuesOf('timeZone')]);
  names.delete('UTC');
  return [...names].map((value) => ({ value, label: value || 'UTC' }));
}

/** The choices that only make sense once the files have been seen. */
export function MoreOptions(props: {
  report: ImportReport;
  options: ImportOptions;
  onChange: (options: ImportOptions) => void;
}) {
  const change = (changes: ImportOptions) => props.onChange({ ...props.options, ...changes });
  const needsZone = () =>
    props.report.options.zone !== undefined ||
    props.report.files.some(({ notices }) =>
      notices.some(({ kind }) => WITHOUT_ZONE.includes(kind)),
    );
  const fileLabel = () => props.report.options.fileLabel ?? DEFAULT_FILE_LABEL;
  return (
    <div class="row fields">
      <Show when={needsZone()}>
        <Select
          label="Zone of times that have none"
          options={zonesWith(props.report.options.zone)}
          value={props.options.zone ?? ''}
          onChange={(zone) => change({ zone: zone || undefined })}
        />
      </Show>
      <Checkbox
        label={`Put each file's name in the label “${fileLabel()}”`}
        checked={props.options.fileLabel !== undefined}
        onChange={(isOn) => change({ fileLabel: isOn ? fileLabel() : undefined })}
      />
    </div>
  );
}
