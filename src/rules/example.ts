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
`;
