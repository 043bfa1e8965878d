import { Show, splitProps, type ComponentProps } from 'solid-js';
import type { Task } from '../../workers/model/task';
import type { Drawing } from './drawing';
import { inForeground } from './foreground';
import { createInSight } from './in-sight';
import { createInScene, type Scene } from './scene';
import { Spark } from './Spark';

interface LazySparkProps<T> extends Omit<ComponentProps<typeof Spark>, 'drawing'> {
  /** It is drawn again when this changes. */
  of: T;
  load: (of: T, scene: Scene, task: Task) => Promise<Drawing>;
  caption: string;
}

/** A small graph that is computed, and takes memory, only while it is in sight. */
export function LazySpark<T>(props: LazySparkProps<T>) {
  const [own, rest] = splitProps(props, ['of', 'load', 'caption']);
  const [inSight, watch] = createInSight();
  const drawing = createInScene(
    () => (inSight() ? own.of : undefined),
    (of, scene, task) => inForeground(own.load(of, scene, task)),
  );
  return (
    <div ref={watch} class="spark-box" aria-busy={!drawing.value() && !drawing.error()}>
      <span class="spark-caption truncate" title={own.caption}>
        {own.caption}
      </span>
      <Show when={drawing.value()}>{(ready) => <Spark drawing={ready()} {...rest} />}</Show>
      <Show when={drawing.error()}>
        {(error) => (
          <p class="spark-failure" title={error().message}>
            {error().message}
          </p>
        )}
      </Show>
    </div>
  );
}
