# COVID-19 in Spain's communities, from the Instituto de Salud Carlos III.
sources:
  spain:
    files:
      - https://cnecovid.isciii.es/covid19/resources/casos_tecnica_ccaa.csv
    # The file has no populations, and without them there are no rates and no risk levels.
    # population: population.csv    # two columns: region, population

reports:
  covid:
    title: COVID-19 in Spain
    # schedule: "30 13 * * *"   # for a file that is still updated
    parts:
      - {title: Communities, source: spain, total: true}
