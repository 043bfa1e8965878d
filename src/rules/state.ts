/** What the screen shows. What is undefined follows the rules. */
export interface RulesState {
  /** The id of the rule that is open. */
  rule?: string;
  /** Without it, the rules are shown. */
  tab?: 'notifications';
}

export const PREFIX = 'rules.';

/** Never fails: a value that cannot be read is taken as absent. */
export function decodeRules(params: URLSearchParams): RulesState {
  return {
    rule: params.get(`${PREFIX}rule`) || undefined,
    tab: params.get(`${PREFIX}tab`) === 'notifications' ? 'notifications' : undefined,
  };
}

/** All of this screen's parameters; an undefined one is to be removed. */
export function encodeRules(state: RulesState) {
  return { [`${PREFIX}rule`]: state.rule, [`${PREFIX}tab`]: state.tab };
}
