# Mpox in August 2022: a rare disease, reported a few times a week.
#
#   epigram run --config docs/examples/mpox-2022.yaml
#   epigram regenerate --config docs/examples/mpox-2022.yaml --date 2022-08-19
#
# The file is a copy kept beside the repository; docs/input.md says where it is published.
output: ../../output
state: ../../.epigram/mpox-2022

sources:
  owid:
    files: [../../../shared/data/owid/mpox-2022-12-29.csv]

reports:
  mpox:
    title: Mpox in Europe and the Americas
    method:
      # Cases come in batches, so weeks are compared; the lag is near the serial interval.
      rho: smoothed
      tau: 7
      # An illustration, not a standard: COVID-19's levels would paint the peak green.
      thresholds: {moderate: 0.5, moderate_high: 1, high: 2}
      degree_scale: 0.02
      min_active: 20
      warning_start: 30
    layout: {max_regions: 18}
    parts:
      - {title: Europe and the Americas, source: owid, regions: [Europe, Americas], total: true}
    events:
      - {date: 2022-07-23, label: WHO emergency}
