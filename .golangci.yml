version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - forbidigo
    - gocognit
    - misspell
    - nilerr
    - nolintlint
    - revive
    - rowserrcheck
    - unconvert
    - unparam
  settings:
    forbidigo:
      analyze-types: true
      forbid:
        - pattern: ^(index\.Compute|forecast\.Predict|series\.(Repair|Sum))$
          msg: renderers compute nothing; add the figure to the report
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
        # Each rule below lists the packages of this module that a layer may import.
        base:
          files: ["**/internal/series/*.go", "**/internal/setting/*.go", "**/internal/parallel/*.go", "**/internal/atomicfile/*.go", "**/internal/place/*.go", "!$test"]
          list-mode: lax
          deny: [{pkg: epigram/, desc: "data flows one way; see docs/architecture.md"}]
        plumbing:
          files: ["**/internal/fetch/*.go", "**/internal/store/*.go", "**/internal/schedule/*.go", "**/internal/table/*.go", "!$test"]
          list-mode: lax
          deny: [{pkg: epigram/, desc: "data flows one way; see docs/architecture.md"}]
          allow: [epigram/internal/atomicfile, epigram/internal/series, epigram/internal/setting]
        source:
          files: ["**/internal/source/*.go", "!$test"]
          list-mode: lax
          deny: [{pkg: epigram/, desc: "data flows one way; see docs/architecture.md"}]
          allow: [epigram/internal/parallel, epigram/internal/place, epigram/internal/series, epigram/internal/setting, epigram/internal/table]
        engine:
          files: ["**/internal/index/*.go", "**/internal/forecast/*.go", "!$test"]
          list-mode: lax
          deny: [{pkg: epigram/, desc: "data flows one way; see docs/architecture.md"}]
          allow: [epigram/internal/index, epigram/internal/parallel, epigram/internal/series, epigram/internal/setting]
        report:
          files: ["**/report/*.go", "!$test"]
          list-mode: lax
          deny: [{pkg: epigram/, desc: "data flows one way; see docs/architecture.md"}]
          allow: [epigram/internal/forecast, epigram/internal/index, epigram/internal/parallel, epigram/internal/series, epigram/internal/setting, epigram/templates]
        render:
          files: ["**/internal/render/**", "!$test"]
          list-mode: lax
          deny: [{pkg: epigram/, desc: "data flows one way; see docs/architecture.md"}]
          allow: [epigram/internal/forecast, epigram/internal/index, epigram/internal/parallel, epigram/internal/render, epigram/internal/series, epigram/report]
        deliver:
          files: ["**/internal/deliver/**", "!$test"]
          list-mode: lax
          deny: [{pkg: epigram/, desc: "data flows one way; see docs/architecture.md"}]
          allow: [epigram/internal/atomicfile, epigram/internal/index, epigram/internal/render, epigram/internal/series, epigram/internal/setting, epigram/report]
        callers-go-through-job:
          files: ["**/internal/web/**", "**/cmd/**", "!$test"]
          deny:
            - {pkg: epigram/internal/table, desc: read through internal/job}
            - {pkg: epigram/internal/source, desc: read through internal/job}
            - {pkg: epigram/internal/deliver, desc: send through internal/job}
  exclusions:
    presets: [std-error-handling]
    rules:
      - {linters: [forbidigo], path-except: internal/(render|deliver|web)/}
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
