telemetry:
  enabled: false
nux:
  enabled: false
# One run at a time, first come first served: this is what keeps a backfill's days in order.
concurrency:
  runs:
    max_concurrent_runs: 1
  pools:
    granularity: run
    default_limit: 1
run_monitoring:
  enabled: true
python_logs:
  # Or a run prints each of its events as a debug line. The UI shows them either way.
  python_log_level: INFO
