import { Show, untrack, type ComponentProps } from 'solid-js';
import { Checkbox, Select, TextField } from '../../ui/fields';
import type { ServerForm } from './server-form';

const LOGINS = [
  { value: 'none', label: 'None' },
  { value: 'basic', label: 'User and password' },
  { value: 'bearer', label: 'Bearer token' },
] as const;

type TextName = Exclude<keyof ServerForm, 'login' | 'remember'>;

export function ServerFields(props: {
  form: ServerForm;
  onChange: (part: Partial<ServerForm>) => void;
}) {
  const isScoped = untrack(() => {
    const { tenant, db, rp, metricStore } = props.form;
    return [tenant, db, rp, metricStore].some(Boolean);
  });

  function Text(own: { of: TextName } & Omit<ComponentProps<typeof TextField>, 'value'>) {
    return (
      <TextField
        class="grow"
        label={own.label}
        hint={own.hint}
        type={own.type}
        placeholder={own.placeholder}
        autofocus={own.autofocus}
        value={props.form[own.of]}
        onInput={(text) => props.onChange({ [own.of]: text })}
      />
    );
  }

  return (
    <>
      <Text
        of="url"
        label="URL"
        placeholder="http://localhost:9090"
        hint="Prometheus, VictoriaMetrics, Thanos, Mimir or openGemini, with any path prefix."
        autofocus
      />
      <Select
        label="Authentication"
        value={props.form.login}
        options={LOGINS}
        onChange={(login) => props.onChange({ login })}
      />
      <Show when={props.form.login === 'basic'}>
        <div class="row">
          <Text of="user" label="User" />
          <Text of="password" label="Password" type="password" />
        </div>
      </Show>
      <Show when={props.form.login === 'bearer'}>
        <Text of="token" label="Token" type="password" />
      </Show>
      <Show when={props.form.login !== 'none'}>
        <Checkbox
          label="Remember in this browser, unencrypted"
          checked={props.form.remember}
          onChange={(remember) => props.onChange({ remember })}
        />
      </Show>
      <details class="server-scope" open={isScoped}>
        <summary>Tenant and openGemini settings</summary>
        <div class="stack">
          <div class="row">
            <Text of="tenant" label="Tenant" />
            <Text of="tenantHeader" label="Sent in the header" />
          </div>
          <div class="row">
            <Text of="db" label="Database" placeholder="prom" />
            <Text of="rp" label="Retention policy" placeholder="autogen" />
            <Text of="metricStore" label="Metric store" />
          </div>
        </div>
      </details>
    </>
  );
}
