# The configuration of epigram. Paths are relative to this file.
#
#   epigram check    tests it
#   epigram run      makes today's report, in output/
#   epigram serve    runs it on schedule, with a page at http://127.0.0.1:8080
#
# A setting that begins with # is an example: remove the # to use it.
# docs/configuration.md, in the release, lists them all.

# timezone: Europe/Madrid   # of the schedules; by default the machine's
# output: output            # the reports
# state: .epigram           # the archive and the delivery record: back it up
{{if .Templates}}templates: templates        # keep only the files that you change
{{else}}# templates: templates      # `epigram init --templates` copies them out
{{end}}
{{.Source -}}
{{"    "}}# team: Surveillance unit
    # logo: logo.png
    # commentary: commentary    # a folder of your own texts, named YYYY-MM-DD.txt
    # layout: {palette: colorblind}
    # deliver:
    #   - mail: {to: [a@example.org, b@example.org], attach: [pdf]}
    #   - folder: {path: share/surveillance, files: [xlsx]}

# mail:
#   host: smtp.example.org
#   port: 587
#   from: reports@example.org
#   username: reports
#   password_env: SMTP_PASSWORD     # the name of an environment variable
#   operators: [ops@example.org]    # told when a run fails or data are overdue

# web:
#   listen: 127.0.0.1:8080          # any address beyond this machine needs a password
#   password_env: EPIGRAM_PASSWORD
#   hosts: [reports.example.org]    # the names under which people reach the page
