import { Show } from 'solid-js';
import { Icon } from './Icon';

export interface Sort {
  column: string;
  descending: boolean;
}

interface SortHeaderProps {
  column: string;
  title: string;
  /** Numbers sort largest first, and line up on the right. */
  numeric?: boolean;
  sort: Sort | undefined;
  onSort: (sort: Sort | undefined) => void;
}

/** A column header whose clicks sort one way, the other way, then not at all. */
export function SortHeader(props: SortHeaderProps) {
  const own = () => (props.sort?.column === props.column ? props.sort : undefined);

  function cycle() {
    const first = props.numeric ?? false;
    const current = own()?.descending;
    if (current === !first) props.onSort(undefined);
    else props.onSort({ column: props.column, descending: current === undefined ? first : !first });
  }

  return (
    <div
      role="columnheader"
      class="sort-header"
      classList={{ number: props.numeric }}
      aria-sort={own() && (own()?.descending ? 'descending' : 'ascending')}
    >
      <button type="button" onClick={cycle}>
        <span class="truncate">{props.title}</span>
        <Show when={own()}>
          {(sort) => <Icon name={sort().descending ? 'chevronDown' : 'chevronUp'} />}
        </Show>
      </button>
    </div>
  );
}
