# COVID-19 by country, from Our World in Data's archive on GitHub.
sources:
  owid:
    files:
      - https://raw.githubusercontent.com/owid/covid-19-data/master/public/data/owid-covid-data.csv

reports:
  covid:
    title: COVID-19 in Europe
    # schedule: "30 13 * * *"   # for a file that is still updated
    parts:
      - {title: "EU, EFTA and UK", source: owid, regions: [EU, EFTA, GB], total: true}
