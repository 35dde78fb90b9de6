# Mpox by country, from Our World in Data.
sources:
  mpox:
    files:
      - https://raw.githubusercontent.com/owid/monkeypox/main/owid-monkeypox-data.csv

reports:
  mpox:
    title: Mpox in Europe and the Americas
    schedule: "30 13 * * *"     # minute, hour, day, month, weekday
    method:
      # Cases come in batches, so weeks are compared.
      rho: smoothed
      tau: 7
      # An illustration, not a standard: set these from your own past outbreaks.
      thresholds: {moderate: 0.5, moderate_high: 1, high: 2}
      min_active: 20
      warning_start: 30
    parts:
      - {title: Europe and the Americas, source: mpox, regions: [Europe, Americas], total: true}
