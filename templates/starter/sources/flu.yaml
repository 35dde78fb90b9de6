# Influenza admissions by country and week, from ECDC's ERVISS.
sources:
  flu:
    files:
      - https://raw.githubusercontent.com/EU-ECDC/Respiratory_viruses_weekly_data/main/data/nonSentinelSeverity.csv
    where: {pathogen: Influenza, indicator: hospitaladmissions, age: total}

reports:
  influenza:
    title: Influenza admissions in Europe
    schedule: "0 16 * * FRI"    # minute, hour, day, month, weekday
    method:
      counted: admissions
      # With weekly counts, ρ7 is this week over the last, and A7 this week's rate.
      active_days: 7
      rho: smoothed
      tau: 7
      silent_days: 28
      # An illustration, not a standard: set these from your own past seasons.
      thresholds: {moderate: 1, moderate_high: 3, high: 5}
      min_active: 15
    parts:
      - {title: Reporting countries, source: flu}
