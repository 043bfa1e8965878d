import { lazy, type Component } from 'solid-js';
import { Welcome } from '../demo/Welcome';
import { Explorer } from '../explorer/Explorer';
import { HANDOFFS } from './handoffs';

const Examples = lazy(async () => ({ default: (await import('../demo/Examples')).Examples }));
const Explore = () => <Explorer Welcome={Welcome} Examples={Examples} handoffs={HANDOFFS} />;

export interface Screen {
  /** The value of the URL parameter `screen`. */
  id: string;
  title: string;
  component: Component;
}

/** In the order of the navigation. Every screen but the first is wrapped in `lazy`. */
export const SCREENS: readonly Screen[] = [
  { id: 'explore', title: 'Explore', component: Explore },
  { id: 'overview', title: 'Overview', component: lazy(() => import('../overview/Overview')) },
  {
    id: 'dashboards',
    title: 'Dashboards',
    component: lazy(() => import('../dashboards/Dashboards')),
  },
  { id: 'compare', title: 'Compare', component: lazy(() => import('../compare/Compare')) },
  { id: 'rules', title: 'Rules', component: lazy(() => import('../rules/Rules')) },
  { id: 'data', title: 'Data', component: lazy(() => import('../data/catalog/DataScreen')) },
];
