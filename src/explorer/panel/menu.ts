import { resultJson } from '../../../workers/model/result-json';
import type { RangeQuery } from '../../../workers/model/source';
import type { Answer } from '../../query/answer';
import { explorerState, insertPanel, removePanel, swapPanels } from '../../query/page/current';
import { MOST_PANELS } from '../../query/page/state';
import { planPanel } from '../../query/request';
import { download, saveText } from '../../ui/download';
import { formatTimeRange } from '../../ui/format';
import type { MenuItem } from '../../ui/Popover';
import type { PanelModel } from './model';

/** Another screen that a panel's query can be taken to. */
export interface Handoff {
  label: string;
  icon: MenuItem['icon'];
  /** Gets the panel's query, with its variables filled in, and its range and step. */
  open(request: RangeQuery): void;
}

/** A panel's menu, in groups. */
export function panelMenu(panel: PanelModel, screens: readonly Handoff[]): MenuItem[] {
  return [handoffs(panel, screens), exports(panel), arrangement(panel)].flatMap((group) =>
    group.map((item, i) => ({ ...item, startsGroup: i === 0 })),
  );
}

function handoffs({ state, setting }: PanelModel, screens: readonly Handoff[]): MenuItem[] {
  const { request } = planPanel({ ...state(), tab: 'graph' }, setting());
  return screens.map(({ label, icon, open }) => ({
    label,
    icon,
    disabled: !request,
    run: () => request && 'step' in request && open(request),
  }));
}

function exports({ answer, picture }: PanelModel): MenuItem[] {
  const shown = answer.value();
  const item = (
    label: string,
    save: (answer: Answer, name: string) => Promise<void>,
    possible = true,
  ) => ({
    label,
    icon: 'download' as const,
    disabled: !possible || !(shown?.result.series.length || shown?.result.text),
    run: () => shown && void save(shown, fileName(shown.request.query)),
  });

  async function savePng({ request }: Answer, name: string) {
    const taken = picture.take();
    if (!taken || !('step' in request)) return;
    const { toPng } = await import('../../graph/png');
    download(`${name}.png`, await toPng(taken, request.query, formatTimeRange(request)));
  }

  return [
    item('Export CSV', async ({ result }, name) =>
      saveText(`${name}.csv`, (await import('../../table/export')).csvPieces(result)),
    ),
    item('Export JSON', ({ result }, name) => saveText(`${name}.json`, resultJson(result, '\n'))),
    item('Export PNG', savePng, shown && 'step' in shown.request),
  ];
}

function fileName(query: string): string {
  return (query.match(/\w+/g)?.join('-') ?? 'result').slice(0, 60);
}

function arrangement({ index, state, timing, draft, update }: PanelModel): MenuItem[] {
  const count = explorerState().panels.length;
  const move = (label: string, icon: MenuItem['icon'], to: number) =>
    to >= 0 && to < count ? [{ label, icon, run: () => swapPanels(index(), to) }] : [];
  return [
    {
      label: 'Add a query on the right axis',
      icon: 'plus',
      disabled: state().rightQuery !== undefined || state().tab !== 'graph',
      run: () => update({ rightQuery: '' }),
    },
    {
      label: 'Duplicate',
      icon: 'copy',
      disabled: count >= MOST_PANELS,
      run: () => insertPanel(index() + 1, { ...state(), query: draft() }),
    },
    ...move('Move up', 'chevronUp', index() - 1),
    ...move('Move down', 'chevronDown', index() + 1),
    ...(count > 1 && !state().timing
      ? [
          {
            label: 'Use its own time range',
            icon: 'clock' as const,
            run: () => update({ timing: timing() }),
          },
        ]
      : []),
    { label: count > 1 ? 'Remove' : 'Clear', icon: 'trash', run: () => removePanel(index()) },
  ];
}
