import { batch, createComputed, createEffect, on } from 'solid-js';
import { overlaps } from '../../workers/model/time';
import { atSampleInterval, explorerState, updateExplorer } from '../query/page/current';
import { namesTime } from '../query/page/url-state';
import { dataSpan } from '../query/time/data-span';
import type { Timing } from '../query/time/step';
import { decodeChosenTiming, encodeChosenTiming } from '../query/time/url-timing';
import { fitWindow, rangeOf } from '../query/time/window';
import { createSteady } from '../ui/steady';
import { setUrlParams, urlParams, type HistoryMode } from '../ui/url';
import { PREFIX } from './state';

/** The page's range and step. Until one is chosen, it is all of the data. */
export function createTiming() {
  const timing = createSteady((): Timing => {
    const bulk = namesTime(urlParams()) ? undefined : dataSpan()?.bulk;
    return atSampleInterval({
      ...explorerState().timing,
      ...(bulk && { window: fitWindow(bulk) }),
    });
  });
  const setTiming = (change: Partial<Timing>, mode?: HistoryMode) =>
    updateExplorer({ timing: { ...timing(), ...change } }, mode);

  // A link may give the range under this screen's name.
  createComputed(
    on(urlParams, (params) => {
      const { window, step } = decodeChosenTiming(params, PREFIX);
      if (!window && !step) return;
      batch(() => {
        setUrlParams(encodeChosenTiming({}, PREFIX), 'replace');
        setTiming({ ...(window && { window }), ...(step && { resolution: step }) }, 'replace');
      });
    }),
  );
  // Data that lies outside the range is brought into view.
  createEffect(
    on(
      createSteady(() => dataSpan()?.bulk),
      (bulk) => {
        if (!bulk || overlaps(bulk, rangeOf(timing().window))) return;
        setTiming({ window: fitWindow(bulk) }, 'replace');
      },
    ),
  );
  return { timing, setTiming };
}
