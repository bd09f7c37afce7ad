telemetry:
  enabled: false
nux:
  enabled: false
# The pool lets one run at a time plan, first come first served. Runs as such have no limit, so that
# a fleet study never takes the place of a plan.
concurrency:
  runs:
    max_concurrent_runs: -1
  pools:
    granularity: run
    default_limit: 1
# A run whose code cannot be reached when its turn comes keeps its place, and is tried again.
run_queue:
  max_user_code_failure_retries: 5
  user_code_failure_retry_delay: 10
run_monitoring:
  enabled: true
python_logs:
  # Or a run prints each of its events as a debug line. The UI shows them either way.
  python_log_level: INFO
