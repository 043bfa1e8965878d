import type { Cell } from '../../../workers/console/public';
import { cellText, fitColumns } from './cells';
import { Clipped, Grid } from './Grid';

interface CellGridProps {
  label: string;
  titles: readonly string[];
  rows: readonly Cell[][];
  visibleRows: number;
}

/** Stored values, as SELECT and the row browser show them. */
export function CellGrid(props: CellGridProps) {
  const columns = () =>
    fitColumns(props.titles, props.rows).map((column, at) => ({
      ...column,
      cell: (row: Cell[]) => <Clipped text={cellText(row[at])} />,
    }));
  return (
    <Grid
      mono
      label={props.label}
      columns={columns()}
      rows={props.rows}
      visibleRows={props.visibleRows}
    />
  );
}
