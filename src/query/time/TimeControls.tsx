import { Show } from 'solid-js';
import type { DataSpan } from '../../../workers/model/source';
import { formatDuration } from '../../../workers/model/time';
import { IconButton } from '../../ui/Button';
import { formatTimeRange } from '../../ui/format';
import { Popover } from '../../ui/Popover';
import { dataSpan } from './data-span';
import { RangeForm } from './RangeForm';
import { stepOf, type Timing } from './step';
import { StepForm } from './StepForm';
import { fitData, rangeOf, shiftWindow, zoomOut, type TimeWindow } from './window';
import './time.css';

interface TimeControlsProps {
  timing: Timing;
  /** The data to fit to, where that is not the current source's. */
  span?: DataSpan;
  /** For a screen whose steps follow rules of their own. */
  hideStep?: boolean;
  onChange: (timing: Timing) => void;
}

/** The range and the step, of the page or of one panel. */
export function TimeControls(props: TimeControlsProps) {
  const window = () => props.timing.window;
  const move = (next: TimeWindow) => props.onChange({ ...props.timing, window: next });
  const title = () =>
    window().end === undefined
      ? `Last ${formatDuration(window().duration)}`
      : formatTimeRange(rangeOf(window()));

  function fit() {
    const span = props.span ?? dataSpan();
    if (span) move(fitData(span, window()));
  }

  return (
    <div class="time-controls" role="group" aria-label="Time">
      <div class="joined">
        <IconButton
          variant="normal"
          icon="chevronLeft"
          label="Earlier"
          onClick={() => move(shiftWindow(window(), -1))}
        />
        <Popover
          icon="clock"
          label="Time range"
          text={<span class="truncate">{title()}</span>}
          align="end"
          class="range-form"
        >
          {(close) => (
            <RangeForm
              window={window()}
              onChange={(next) => {
                close();
                move(next);
              }}
            />
          )}
        </Popover>
        <IconButton
          variant="normal"
          icon="chevronRight"
          label="Later"
          onClick={() => move(shiftWindow(window(), 1))}
        />
      </div>
      <IconButton icon="zoomOut" label="Zoom out" onClick={() => move(zoomOut(window()))} />
      <IconButton
        icon="fit"
        label="Fit to data"
        disabled={!props.span && !dataSpan()}
        onClick={fit}
      />
      <Show when={!props.hideStep}>
        <Popover
          label="Step"
          variant="quiet"
          align="end"
          class="step-form"
          text={`Step ${formatDuration(stepOf(props.timing))}`}
        >
          {(close) => (
            <StepForm
              timing={props.timing}
              onChange={(resolution) => {
                close();
                props.onChange({ ...props.timing, resolution });
              }}
            />
          )}
        </Popover>
      </Show>
    </div>
  );
}
