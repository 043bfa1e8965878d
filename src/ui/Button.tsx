import { Show, splitProps, type ComponentProps } from 'solid-js';
import { Icon, type IconName } from './Icon';

export interface ButtonProps extends ComponentProps<'button'> {
  /** At most one `primary` in a view; `quiet` has no outline. */
  variant?: 'normal' | 'primary' | 'quiet' | 'danger';
  icon?: IconName;
  small?: boolean;
}

export function Button(props: ButtonProps) {
  const [own, rest] = splitProps(props, ['variant', 'icon', 'small', 'class', 'children']);
  const classes = () => ['button', own.variant, own.small && 'small', own.class];
  return (
    <button type="button" class={classes().filter(Boolean).join(' ')} {...rest}>
      <Show when={own.icon}>{(icon) => <Icon name={icon()} />}</Show>
      {own.children}
    </button>
  );
}

/** A square button whose `label` is its tooltip and accessible name. */
export function IconButton(props: ButtonProps & { icon: IconName; label: string }) {
  const [own, rest] = splitProps(props, ['label', 'class']);
  return (
    <Button
      variant="quiet"
      class={`icon-only ${own.class ?? ''}`}
      aria-label={own.label}
      title={own.label}
      {...rest}
    />
  );
}
