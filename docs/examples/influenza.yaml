# Weekly influenza admissions from ECDC's ERVISS.
#
#   epigram run --config docs/examples/influenza.yaml
#
# The file is a copy kept beside the repository; docs/input.md says where it is published.
output: ../../output
state: ../../.epigram/influenza

sources:
  erviss:
    files: [../../../shared/data/flu/erviss-severity-2024-01-19.csv]
    where: {pathogen: Influenza, indicator: hospitaladmissions, age: total}
    # Admissions are counted by the week they happened in, so the newest week is short.
    incomplete_days: 7

reports:
  influenza:
    title: Influenza admissions in Europe
    schedule: "0 16 * * FRI"
    method:
      counted: admissions
      # With weekly counts, ρ7 is this week over the last, and A7 this week's rate.
      active_days: 7
      rho: smoothed
      tau: 7
      silent_days: 28
      # An illustration, not a standard: set these from your own past seasons.
      thresholds: {moderate: 1, moderate_high: 3, high: 5}
      degree_scale: 0.1
      min_active: 15
    parts:
      - {title: Reporting countries, source: erviss}
