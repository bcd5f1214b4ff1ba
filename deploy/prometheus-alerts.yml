# Alerts for the metrics of `olsr-spider watch`. Name this file under rule_files in prometheus.yml.
groups:
  - name: olsr-spider
    rules:
      - alert: MeshOutage
        # One alert for each cause. It ends after a week, so that a router which was taken down is not reported for ever.
        expr: olsr_spider_outage_routers and on (instance, node) (time() - olsr_spider_node_last_seen_timestamp_seconds < 7 * 86400)
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.node }} is gone. Routers in this outage: {{ $value }}"

      - alert: MeshBlackout
        expr: olsr_spider_blackout == 1
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "More than half of the mesh is out of sight. Check the link of {{ $labels.instance }}"

      - alert: MeshNoGateway
        expr: olsr_spider_incidents{kind="no-gateway"} > 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "No router announces a default route"

      - alert: MeshLinkLost
        expr: olsr_spider_link_lost
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: "The link {{ $labels.source }} - {{ $labels.target }} is lost"

      - alert: MeshWatchDown
        # A failed scrape ends all series of a target at once, so this looks for one that was there and is not.
        # It ends after a week, so that a watch which was taken down is not reported for ever.
        expr: last_over_time(olsr_spider_last_crawl_timestamp_seconds[7d]) unless olsr_spider_last_crawl_timestamp_seconds
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} gives no metrics. Is olsr-spider watch running?"

      - alert: MeshWatchMissing
        # For a watch that has never worked, or has been down for longer than that week.
        expr: absent_over_time(olsr_spider_last_crawl_timestamp_seconds[7d])
        for: 15m
        labels: { severity: critical }
        annotations:
          summary: "Prometheus has no metrics of olsr-spider. Is watch running, and scraped?"

      - alert: MeshWatchBlind
        expr: olsr_spider_incidents{kind="blind"} > 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} cannot see the mesh. Its /healthz says why"

      - alert: MeshNotWatched
        # With a nightly crawl in place of watch, make this 2 * 86400.
        expr: time() - olsr_spider_last_crawl_timestamp_seconds > 1800
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} has stored no topology for half an hour. Its /healthz says why"

      - alert: MeshRouterUnreadable
        expr: olsr_spider_node_up == 0 and on (instance, node) olsr_spider_node_gone == 0 and on (instance, node) (time() - olsr_spider_node_last_read_timestamp_seconds > 2 * 86400)
        labels: { severity: info }
        annotations:
          summary: "{{ $labels.node }} still routes, but its web interface has not answered for two days"

      - alert: MeshLinkPoor
        expr: avg_over_time(olsr_spider_link_delivery_ratio[6h]) < 0.4 and avg_over_time(olsr_spider_link_delivery_ratio[6h] offset 7d) > 0.8
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.target }} hears less than 40% of {{ $labels.source }}. A week ago it heard more than 80%"
