# The daily report of the method's authors, as of 22 May 2020.
#
#   epigram run --config docs/examples/covid-2020.yaml
#
# The files are copies kept beside the repository; docs/input.md says where each is published.
timezone: Europe/Madrid
output: ../../output
state: ../../.epigram/covid-2020

sources:
  ecdc:
    files: [../../../shared/data/ecdc/2020-05-22.csv]
    population: ../../../shared/published/population-2020.csv
    ages: ../../../shared/published/age-structure.csv
    caveats:
      - {region: Belgium, text: "Belgium counts unconfirmed deaths too, so its estimates are too high."}
  italy:
    files: [../../../shared/data/italy/regioni-2022-08-29.csv]
    population: ../../../shared/data/italy/popolazione.csv
  spain:
    files: [../../../shared/data/spain/agregados-2020-05-22.csv]
    population: ../../../shared/data/spain/population.csv

reports:
  covid:
    title: COVID-19 in Europe and the world
    schedule: "30 13 * * *"
    layout: {max_regions: 18}
    parts:
      - {title: "EU, EFTA and UK", source: ecdc, regions: [EU, EFTA, GB], total: true}
      - title: Other countries
        source: ecdc
        regions: [US, BR, RU, TR, IR, PE, CN, CA, MX, EC, JP, AR, BY, IN, CL, SA, PK, KR]
      - {title: "Italy's regions", source: italy, total: true}
      - {title: "Spain's regions", source: spain, total: true}
    events:
      - {date: 2020-03-10, label: Lockdown, regions: [Italy, Lombardia, Piemonte, Liguria]}
      - {date: 2020-03-15, label: Lockdown, regions: [Spain, Madrid, Cataluña]}
