# COVID-19 in Belgium's provinces, from Sciensano.
sources:
  belgium:
    files:
      - https://epistat.sciensano.be/Data/COVID19BE_CASES_AGESEX.csv
    # The file has no populations, and without them there are no rates and no risk levels.
    # population: population.csv    # two columns: region, population

reports:
  covid:
    title: COVID-19 in Belgium
    # schedule: "30 13 * * *"   # for a file that is still updated
    parts:
      - {title: Provinces, source: belgium, total: true}
