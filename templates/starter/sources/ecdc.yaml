# COVID-19 by country, from ECDC. The file ended in December 2020.
sources:
  ecdc:
    files:
      - https://opendata.ecdc.europa.eu/covid19/casedistribution/csv

reports:
  covid:
    title: COVID-19 in Europe
    # schedule: "30 13 * * *"   # for a file that is still updated
    parts:
      - {title: "EU, EFTA and UK", source: ecdc, regions: [EU, EFTA, GB], total: true}
