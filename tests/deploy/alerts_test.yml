rule_files: [../../deploy/prometheus-alerts.yml]
evaluation_interval: 5m
tests:
  - interval: 5m
    input_series:
      - { series: 'olsr_spider_outage_routers{instance="box",node="192.0.2.2"}', values: "_ 24x10" }
      - {
          series: 'olsr_spider_node_last_seen_timestamp_seconds{instance="box",node="192.0.2.2"}',
          values: "0x11",
        }
      - { series: 'olsr_spider_blackout{instance="box"}', values: "0 0 0 1 1 1 0 0" }
      - { series: 'olsr_spider_last_crawl_timestamp_seconds{instance="box"}', values: "0 300 600x9" }
    alert_rule_test:
      - { eval_time: 10m, alertname: MeshOutage, exp_alerts: [] }
      - eval_time: 15m
        alertname: MeshOutage
        exp_alerts:
          - exp_labels: { instance: box, node: 192.0.2.2, severity: critical }
            exp_annotations: { summary: "192.0.2.2 is gone. Routers in this outage: 24" }
      - eval_time: 25m
        alertname: MeshBlackout
        exp_alerts:
          - exp_labels: { instance: box, severity: critical }
            exp_annotations: {
              summary: "Less than half of the mesh is in the topology. Check the link of box",
            }
      - { eval_time: 35m, alertname: MeshNotWatched, exp_alerts: [] }
      - eval_time: 45m
        alertname: MeshNotWatched
        exp_alerts:
          - exp_labels: { instance: box, severity: warning }
            exp_annotations: { summary: "box has stored no topology for half an hour. Its /healthz says why" }
