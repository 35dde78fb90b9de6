# Made-up counts, which need no network.
sources:
  counts:
    simulate: true
    # For your own counts, replace the line above with these two. Most layouts are detected.
    # files: [counts/cases.xlsx]
    # population: counts/population.xlsx

reports:
  demo:
    title: Simulated fever in twenty regions
    schedule: "30 13 * * *"     # minute, hour, day, month, weekday
    parts:
      - {title: All regions, source: counts, total: true}
    events:                     # marked on the charts
      - {date: 2025-04-08, label: Lockdown}
