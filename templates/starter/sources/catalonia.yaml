# COVID-19 in Catalonia, from the Generalitat.
sources:
  catalonia:
    files:
      - https://dadescovid.cat/static/csv/catalunya_diari.zip
    # The file has no populations, and without them there are no rates and no risk levels.
    # population: population.csv    # two columns: region, population

reports:
  covid:
    title: COVID-19 in Catalonia
    # schedule: "30 13 * * *"   # for a file that is still updated
    parts:
      - {title: Catalonia, source: catalonia}
