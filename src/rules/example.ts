/** Written for the demo's metrics, whose incident it finds. */
export const EXAMPLE_RULES = `groups:
  - name: shop
    interval: 30s
    rules:
      - record: instance:http_errors:ratio_rate5m
        expr: |
          sum by (job, instance) (rate(http_requests_total{status="500"}[5m]))
            / sum by (job, instance) (rate(http_requests_total[5m]))

      - alert: ManyErrors
        expr: instance:http_errors:ratio_rate5m > 0.15
        for: 3m
        labels:
          severity: page
        annotations:
          summary: '{{ $labels.instance }} fails {{ $value | humanizePercentage }} of its requests'

      - alert: TargetDown
        expr: up == 0
        for: 5m
        annotations:
          summary: '{{ $labels.instance }} does not answer'

      - alert: ScrapeFailed
        expr: up == 0
        labels:
          severity: warning
`;

/** Pages for the incident, and keeps quiet about the restarts that come with it. */
export const EXAMPLE_ALERTMANAGER = `route:
  receiver: shop-chat
  group_by: [alertname, job]
  routes:
    - matchers: ['severity="page"']
      receiver: on-call
      repeat_interval: 1h
      continue: true
    - matchers: ['job=~"checkout|api|frontend"']
      receiver: shop-chat
    - matchers: ['job="database"']
      receiver: database-team
      active_time_intervals: [office-hours]

inhibit_rules:
  - source_matchers: ['severity="page"']
    target_matchers: ['severity="warning"']
    equal: [instance]

time_intervals:
  - name: office-hours
    time_intervals:
      - weekdays: ['monday:friday']
        times: [{ start_time: '09:00', end_time: '17:00' }]
        location: Europe/Berlin

receivers:
  - name: on-call
    pagerduty_configs:
      - routing_key: <secret>
  - name: shop-chat
    slack_configs:
      - api_url: <secret>
  - name: database-team
    webhook_configs:
      - url: <secret>
`;
