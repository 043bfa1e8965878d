interface ProgressBarProps {
  label: string;
  /** From 0 to 1. Without it the bar sweeps. */
  fraction?: number;
  thin?: boolean;
}

export function ProgressBar(props: ProgressBarProps) {
  const percent = () =>
    props.fraction === undefined ? undefined : Math.min(100, Math.round(props.fraction * 100));
  return (
    <div
      class="progress"
      classList={{ thin: props.thin }}
      role="progressbar"
      aria-label={props.label}
      aria-valuenow={percent()}
    >
      <div style={{ width: percent() === undefined ? undefined : `${percent()}%` }} />
    </div>
  );
}
