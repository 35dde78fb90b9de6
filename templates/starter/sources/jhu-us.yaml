# COVID-19 by US county, from Johns Hopkins University. The files ended in March 2023.
sources:
  jhu-us:
    files:
      - https://raw.githubusercontent.com/CSSEGISandData/COVID-19/master/csse_covid_19_data/csse_covid_19_time_series/time_series_covid19_confirmed_US.csv
      - https://raw.githubusercontent.com/CSSEGISandData/COVID-19/master/csse_covid_19_data/csse_covid_19_time_series/time_series_covid19_deaths_US.csv

reports:
  covid:
    title: COVID-19 in the United States
    # schedule: "30 13 * * *"   # for a file that is still updated
    parts:
      - {title: Counties, source: jhu-us, total: true}
