import type { VariableState } from './variables/resolve';
import type { DashboardView, PlacedLayout, PlacedPanel } from './view';

/** Every panel after repeats, in collapsed rows and tabs too. */
export function placedPanels(layout: PlacedLayout): PlacedPanel[] {
  if (layout.kind === 'grid') return layout.panels;
  return layout.sections.flatMap((section) => placedPanels(section.layout));
}

/** The dashboard's own variables, then those of its rows and tabs. */
export function placedVariables({
  variables,
  layout,
}: Pick<DashboardView, 'variables' | 'layout'>): VariableState[] {
  return [
    ...variables,
    ...(layout.kind === 'grid' ? [] : layout.sections.flatMap(placedVariables)),
  ];
}
