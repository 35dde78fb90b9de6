# COVID-19 by country and week, from WHO.
sources:
  who:
    files:
      - https://srhdpeuwpubsa.blob.core.windows.net/whdh/COVID/WHO-COVID-19-global-data.csv

reports:
  covid:
    title: COVID-19 in Europe
    schedule: "0 16 * * FRI"    # minute, hour, day, month, weekday
    # With weekly counts, ρ7 is this week over the last.
    method: {rho: smoothed, tau: 7, silent_days: 28}
    parts:
      - {title: "EU, EFTA and UK", source: who, regions: [EU, EFTA, GB], total: true}
