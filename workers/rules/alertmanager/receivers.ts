import type { Node } from 'yaml';
import { FieldReader } from '../../ingest/yaml/field-reader';
import type { Fields } from '../../ingest/yaml/yaml-text';

export interface Integration {
  /** Such as `slack`. */
  kind: string;
  sendResolved: boolean;
}

/** What stands in place of a value that was hidden, and of one that should have been an address. */
export const SECRET = '<secret>';
export const NOT_A_URL = '<not an http or https URL>';

interface Kind {
  /** Besides those in `needs`. */
  fields: string;
  /** Each is a choice of fields, of which one must be set. */
  needs: string[];
  /** `send_resolved` is false unless it is set. */
  isQuiet?: boolean;
}

const WEBHOOK_URL = 'webhook_url webhook_url_file';

/** As of Alertmanager 0.33. A need may also be met in `global`: see `GLOBAL_PREFIXES`. */
const KINDS: Record<string, Kind> = {
  discord: { needs: [WEBHOOK_URL], fields: 'avatar_url content message title username' },
  email: {
    needs: ['to', 'smarthost', 'from'],
    fields: `auth_identity auth_password auth_password_file auth_secret auth_secret_file text html
      auth_username force_implicit_tls headers hello require_tls threading tls_config`,
    isQuiet: true,
  },
  incidentio: {
    needs: ['url url_file'],
    fields: 'alert_source_token alert_source_token_file max_alerts timeout',
  },
  jira: {
    needs: ['project', 'issue_type', 'api_url'],
    fields: `api_type description fields labels priority reopen_duration reopen_transition
      resolve_transition summary wont_fix_resolution`,
  },
  mattermost: {
    needs: [WEBHOOK_URL],
    fields: `attachments author_icon author_link author_name channel color fallback fields footer
      footer_icon icon_emoji icon_url image_url pretext priority props text thumb_url title
      title_link type username`,
  },
  msteams: { needs: [WEBHOOK_URL], fields: 'summary text title' },
  msteamsv2: { needs: [WEBHOOK_URL], fields: 'text title' },
  opsgenie: {
    needs: ['api_key api_key_file'],
    fields: `actions api_url description details entity message note priority responders source
      tags update_alerts`,
  },
  pagerduty: {
    needs: ['routing_key routing_key_file service_key service_key_file'],
    fields: `class client client_url component description details group images links severity
      source timeout url`,
  },
  pushover: {
    needs: ['user_key user_key_file', 'token token_file'],
    fields: 'device expire html message monospace priority retry sound title ttl url url_title',
  },
  rocketchat: {
    needs: ['token token_file', 'token_id token_id_file'],
    fields: `actions api_url channel color emoji fields icon_url image_url link_names short_fields
      text thumb_url title title_link`,
    isQuiet: true,
  },
  slack: {
    needs: ['api_url api_url_file app_token app_token_file'],
    fields: `actions app_url callback_id channel color fallback fields footer icon_emoji icon_url
      image_url link_names message_text mrkdwn_in pretext short_fields text thumb_url timeout title
      title_link update_message username`,
    isQuiet: true,
  },
  sns: {
    needs: ['topic_arn phone_number target_arn'],
    fields: 'api_url attributes message sigv4 subject use_aws_http_client',
  },
  telegram: {
    needs: ['bot_token bot_token_file', 'chat_id chat_id_file'],
    fields: 'api_url disable_notifications message message_thread_id parse_mode',
  },
  victorops: {
    needs: ['routing_key', 'api_key api_key_file'],
    fields: 'api_url custom_fields entity_display_name message_type monitoring_tool state_message',
  },
  webex: { needs: ['room_id'], fields: 'api_url message' },
  webhook: { needs: ['url url_file'], fields: 'max_alerts payload timeout' },
  wechat: {
    needs: ['api_secret api_secret_file', 'corp_id'],
    fields: 'agent_id api_url message message_type to_party to_tag to_user',
    isQuiet: true,
  },
};

const words = (text: string) => text.split(/\s+/);

export const GLOBAL_FIELDS = words(`http_config resolve_timeout jira_api_url mattermost_webhook_url
  mattermost_webhook_url_file opsgenie_api_key opsgenie_api_key_file opsgenie_api_url pagerduty_url
  rocketchat_api_url rocketchat_token rocketchat_token_file rocketchat_token_id
  rocketchat_token_id_file slack_api_url slack_api_url_file slack_app_token slack_app_token_file
  slack_app_url smtp_auth_identity smtp_auth_password smtp_auth_password_file smtp_auth_secret
  smtp_auth_secret_file smtp_auth_username smtp_force_implicit_tls smtp_from smtp_hello
  smtp_require_tls smtp_smarthost smtp_tls_config telegram_api_url telegram_bot_token
  telegram_bot_token_file victorops_api_key victorops_api_key_file victorops_api_url webex_api_url
  wechat_api_corp_id wechat_api_secret wechat_api_secret_file wechat_api_url`);

/** A field's default in `global` has the kind and `_` before its name, or else this. */
const GLOBAL_PREFIXES: Record<string, string[]> = {
  email: ['smtp_'],
  wechat: ['wechat_', 'wechat_api_'],
};

/** Of a receiver. */
export function readIntegrations(reader: FieldReader, global: Fields): Integration[] {
  const { yaml } = reader;
  const kinds = Object.keys(KINDS);
  reader.expectOnly(['name', 'labels', ...kinds.map((kind) => `${kind}_configs`)], 'refused');

  function read(kind: string, node: Node): Integration {
    const { needs, fields, isQuiet } = KINDS[kind];
    const own = new FieldReader(yaml, yaml.fields(node) ?? new Map());
    const common = kind === 'email' ? 'send_resolved' : 'send_resolved http_config';
    own.expectOnly([...needs, common, fields].flatMap(words), 'refused');
    checkAddresses(own);
    const has = (within: Fields, name: string) => Boolean(yaml.plain(within.get(name)?.value));
    const prefixes = GLOBAL_PREFIXES[kind] ?? [`${kind}_`];
    const isSet = (name: string) =>
      has(own.fields, name) || prefixes.some((prefix) => has(global, prefix + name));
    for (const choice of own.failed ? [] : needs.map(words)) {
      if (!choice.some(isSet)) own.fail(node, `This ${kind} needs "${choice.join('" or "')}".`);
    }
    return { kind, sendResolved: own.flag('send_resolved') ?? !isQuiet };
  }

  return kinds.flatMap((kind) => reader.list(`${kind}_configs`).map((node) => read(kind, node)));
}

export function checkAddresses(reader: FieldReader): void {
  for (const [name, { value }] of reader.fields) {
    if (value && reader.yaml.text(value) === NOT_A_URL) {
      reader.fail(value, `"${name}" must be a URL that starts with http:// or https://.`);
    }
  }
}
