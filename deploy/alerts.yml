# Example Prometheus rules, for a scrape job called ucc1909.
# Every node reports the same gauges, so they are combined with max, never sum.
groups:
  - name: ucc1909
    rules:
      - alert: NodeDown
        expr: up{job="ucc1909"} == 0
        for: 2m
        labels: {severity: page}
        annotations:
          summary: "{{ $labels.instance }} does not answer."

      - alert: DatabaseDown
        expr: ucc1909_database_up == 0 or ucc1909_ready == 0
        for: 1m
        labels: {severity: page}
        annotations:
          summary: "{{ $labels.instance }} cannot read or write the database. Is its disk full?"

      - alert: RequestsFailing
        expr: sum(increase(ucc1909_http_errors_total{status=~"5.."}[5m])) + sum(increase(ucc1909_apologies_total[5m])) > 5
        labels: {severity: page}
        annotations:
          summary: Requests or calls are failing. Look at the log and the disk.

      - alert: WebhooksRefused
        expr: sum(increase(ucc1909_http_errors_total{status="403"}[15m])) > 20
        labels: {severity: ticket}
        annotations:
          summary: Signatures or secrets do not match. Has a token or the public address changed?

      - alert: LineSilent
        # With Kannel or its link down, nothing arrives and so nothing fails. Fit the span to your quietest hours.
        expr: sum(increase(ucc1909_turn_seconds_count{channel="sms"}[15m])) == 0
        for: 15m
        labels: {severity: page}
        annotations:
          summary: No SMS has come for half an hour. Are smsbox and the link to the SMSC up?

      - alert: TextsWaiting
        # Early enough to send the URNs within their 15 minutes.
        expr: max(ucc1909_outbox_age_seconds{destination="carrier"}) > 300 and max(ucc1909_acknowledgements_last_day{state="pending"}) > 0
        labels: {severity: page}
        annotations:
          summary: Texts are not going out, and URNs are owed. Run `ucc1909 outbox`.

      - alert: CarrierBehind
        # Also for texts that nobody waits on: results, and copies of URNs that were spoken or shown.
        expr: max(ucc1909_outbox_age_seconds{destination="carrier"}) > 900
        labels: {severity: ticket}
        annotations:
          summary: A text has waited 15 minutes for the carrier. Run `ucc1909 outbox`.

      - alert: TextsFailing
        expr: max(ucc1909_texts_last_hour{state="failed"}) > 10 + max(ucc1909_texts_last_hour{state="delivered"}) / 4
        labels: {severity: page}
        annotations:
          summary: The network refuses our texts or cannot deliver them. The log gives its error codes.

      - alert: TextsUnconfirmed
        expr: max(ucc1909_texts_last_hour{state="unconfirmed"}) > 10 + max(ucc1909_texts_last_hour{state="delivered"})
        for: 10m
        labels: {severity: page}
        annotations:
          summary: The carrier takes our texts and reports on few. Is Kannel's link to the SMSC up?

      - alert: AcknowledgementsOverdue
        expr: max(ucc1909_acknowledgements_last_day{state="overdue"}) > 0
        labels: {severity: ticket}
        annotations:
          summary: "{{ $value }} URNs of the last day are still unsent after 15 minutes."

      - alert: LedgerBehind
        expr: max(ucc1909_outbox_age_seconds{destination="ledger"}) > 600
        labels: {severity: page}
        annotations:
          summary: An event has waited ten minutes for the ledger. Run `ucc1909 outbox`.

      - alert: TurnsSlow
        expr: histogram_quantile(0.99, sum by (le) (rate(ucc1909_turn_seconds_bucket[5m]))) > 1
        for: 10m
        labels: {severity: ticket}
        annotations:
          summary: More than one turn in a hundred takes over a second.

      - alert: QuestionLosesPeople
        expr: sum by (question) (increase(ucc1909_dialogs_abandoned_total[1d])) > 20 + 0.2 * scalar(sum(max by (channel, kind) (ucc1909_filings_last_day)))
        labels: {severity: ticket}
        annotations:
          summary: "Many subscribers give up at {{ $labels.question }}."
