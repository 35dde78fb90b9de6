version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - gocognit
    - misspell
    - nilerr
    - nolintlint
    - revive
    - rowserrcheck
    - unconvert
    - unparam
  settings:
    gocognit:
      min-complexity: 40
    nolintlint:
      require-explanation: true
      require-specific: true
    depguard:
      rules:
        engine-does-no-io:
          files: ["**/internal/series/*.go", "**/internal/index/*.go", "**/internal/forecast/*.go", "!$test"]
          deny:
            - {pkg: os, desc: the engine does no I/O}
            - {pkg: io, desc: the engine does no I/O}
            - {pkg: net, desc: the engine does no I/O}
            - {pkg: log, desc: the engine does no I/O}
            - {pkg: database, desc: the engine does no I/O}
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
