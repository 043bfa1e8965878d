import { reportJson, reportText, type Report } from '../../workers/compare/report';
import { download } from '../ui/download';
import { Menu } from '../ui/Popover';

export function ExportMenu(props: { report: Report }) {
  return (
    <Menu
      label="Export the report"
      text="Export"
      icon="download"
      align="end"
      items={[
        {
          label: 'Report as text',
          run: () => download('comparison.txt', `${reportText(props.report)}\n`),
        },
        {
          label: 'Report as JSON',
          run: () => download('comparison.json', reportJson(props.report)),
        },
      ]}
    />
  );
}
