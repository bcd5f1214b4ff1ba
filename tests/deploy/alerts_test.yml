rule_files: [../../deploy/prometheus-alerts.yml]
evaluation_interval: 1m
tests:
  - name: incidents
    interval: 1m
    input_series:
      - { series: 'olsr_spider_outage_routers{instance="box",node="192.0.2.2"}', values: "_ 24x10" }
      - {
          series: 'olsr_spider_node_last_seen_timestamp_seconds{instance="box",node="192.0.2.2"}',
          values: "0x11",
        }
      - { series: 'olsr_spider_blackout{instance="box"}', values: "0 0 0 1 1 1 0 0" }
      - { series: 'olsr_spider_incidents{instance="box",kind="no-gateway"}', values: "0 1 1 1 0" }
      - { series: 'olsr_spider_incidents{instance="box",kind="blind"}', values: "0 1 0 1 1 1" }
      - {
          series: 'olsr_spider_link_lost{instance="box",source="192.0.2.3",target="192.0.2.4"}',
          values: "1x4",
        }
    alert_rule_test:
      - { eval_time: 2m, alertname: MeshOutage, exp_alerts: [] }
      - eval_time: 3m
        alertname: MeshOutage
        exp_alerts:
          - exp_labels: { instance: box, node: 192.0.2.2, severity: critical }
            exp_annotations: { summary: "192.0.2.2 is gone. Routers in this outage: 24" }
      - eval_time: 5m
        alertname: MeshBlackout
        exp_alerts:
          - exp_labels: { instance: box, severity: critical }
            exp_annotations: { summary: "More than half of the mesh is out of sight. Check the link of box" }
      - eval_time: 3m
        alertname: MeshNoGateway
        exp_alerts:
          - exp_labels: { instance: box, kind: no-gateway, severity: critical }
            exp_annotations: { summary: "No router announces a default route" }
      - eval_time: 3m
        alertname: MeshLinkLost
        exp_alerts:
          - exp_labels: { instance: box, source: 192.0.2.3, target: 192.0.2.4, severity: warning }
            exp_annotations: { summary: "The link 192.0.2.3 - 192.0.2.4 is lost" }
      - { eval_time: 4m, alertname: MeshWatchBlind, exp_alerts: [] }
      - eval_time: 5m
        alertname: MeshWatchBlind
        exp_alerts:
          - exp_labels: { instance: box, kind: blind, severity: critical }
            exp_annotations: { summary: "box cannot see the mesh. Its /healthz says why" }

  - name: one watch stands still, one dies and comes back, and one is well
    interval: 1m
    input_series:
      - { series: 'olsr_spider_last_crawl_timestamp_seconds{instance="box"}', values: "0+60x10 600x60" }
      - {
          series: 'olsr_spider_last_crawl_timestamp_seconds{instance="dead"}',
          values: "0+60x9 stale _x49 3600+60x10",
        }
      - { series: 'olsr_spider_last_crawl_timestamp_seconds{instance="well"}', values: "0+60x70" }
    alert_rule_test:
      - { eval_time: 39m, alertname: MeshNotWatched, exp_alerts: [] }
      - eval_time: 45m
        alertname: MeshNotWatched
        exp_alerts:
          - exp_labels: { instance: box, severity: warning }
            exp_annotations: { summary: "box has stored no topology for half an hour. Its /healthz says why" }
      - { eval_time: 14m, alertname: MeshWatchDown, exp_alerts: [] }
      - &down
        eval_time: 15m
        alertname: MeshWatchDown
        exp_alerts:
          - exp_labels: { instance: dead, severity: critical }
            exp_annotations: { summary: "dead gives no metrics. Is olsr-spider watch running?" }
      - { <<: *down, eval_time: 59m }
      - { eval_time: 61m, alertname: MeshWatchDown, exp_alerts: [] }
      - { eval_time: 59m, alertname: MeshWatchMissing, exp_alerts: [] }

  - name: watch has never answered
    interval: 1m
    input_series: [{ series: 'up{instance="box"}', values: "0x20" }]
    alert_rule_test:
      - eval_time: 20m
        alertname: MeshWatchMissing
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: {
              summary: "Prometheus has no metrics of olsr-spider. Is watch running, and scraped?",
            }
