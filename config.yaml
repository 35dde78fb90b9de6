# Runs offline as it stands: the counts are simulated.
# docs/configuration.md lists every setting; docs/examples/ has real reports.
sources:
  simulation:
    simulate: true

reports:
  demo:
    title: Simulated fever in twenty regions
    schedule: "30 13 * * *"
    parts:
      - {title: All regions, source: simulation, total: true}
    events:
      - {date: 2025-04-08, label: Lockdown}
      - {date: 2025-09-08, label: Schools reopen}
