# COVID-19 in Italy's regions, from the Protezione Civile.
sources:
  italy:
    files:
      - https://raw.githubusercontent.com/pcm-dpc/COVID-19/master/dati-regioni/dpc-covid19-ita-regioni.csv
    population: https://raw.githubusercontent.com/pcm-dpc/COVID-19/master/dati-statistici-riferimento/popolazione-istat-regione-range.csv

reports:
  covid:
    title: COVID-19 in Italy
    # schedule: "30 13 * * *"   # for a file that is still updated
    parts:
      - {title: Regions, source: italy, total: true}
