# COVID-19 by country, from Johns Hopkins University. The files ended in March 2023.
sources:
  jhu:
    files:
      - https://raw.githubusercontent.com/CSSEGISandData/COVID-19/master/csse_covid_19_data/csse_covid_19_time_series/time_series_covid19_confirmed_global.csv
      - https://raw.githubusercontent.com/CSSEGISandData/COVID-19/master/csse_covid_19_data/csse_covid_19_time_series/time_series_covid19_deaths_global.csv

reports:
  covid:
    title: COVID-19 in Europe
    # schedule: "30 13 * * *"   # for a file that is still updated
    parts:
      - {title: "EU, EFTA and UK", source: jhu, regions: [EU, EFTA, GB], total: true}
