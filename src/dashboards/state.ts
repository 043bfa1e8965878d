import { batch, createSignal } from 'solid-js';
import { goToScreen } from '../ui/navigation';
import { editUrl, urlParam, urlParams } from '../ui/url';

/** What the screen keeps in the URL. Explore has `var-NAME` for itself, with one value each. */
const DASHBOARD = 'dashboard';
const VARIABLE = 'd.var-';

/** Set until the next view has taken the range that its dashboard saved. */
export const [isNewlyOpened, setNewlyOpened] = createSignal(false);

export const dashboardId = () => urlParam(DASHBOARD);

export function chosenValues(): [name: string, values: string[]][] {
  const params = urlParams();
  const keys = [...new Set(params.keys())].filter((key) => key.startsWith(VARIABLE)).sort();
  return keys.map((key) => [key.slice(VARIABLE.length), params.getAll(key)]);
}

export function chooseValues(name: string, values: readonly string[]): void {
  editUrl((params) => {
    params.delete(VARIABLE + name);
    for (const value of values.length > 0 ? values : ['']) params.append(VARIABLE + name, value);
  });
}

/** Goes to a dashboard. Another one's variables are left behind. */
export function showDashboard(id: string | undefined): void {
  const left =
    id === dashboardId() ? [] : chosenValues().map(([name]) => [VARIABLE + name, undefined]);
  batch(() => {
    setNewlyOpened(true);
    goToScreen('dashboards', { ...Object.fromEntries(left), [DASHBOARD]: id });
  });
}
