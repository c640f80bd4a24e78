version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - misspell
    - nilerr
    - revive
    - unconvert
    - unparam
  settings:
    depguard: # imports point one way: see docs/architecture.md
      rules:
        small-parts:
          files: ["${base-path}/internal/**"]
          deny:
            - { pkg: atmsim/sim, desc: the top internal/ knows nothing of the engine }
            - { pkg: atmsim/scenarios, desc: the top internal/ knows nothing of the engine }
            - { pkg: atmsim/window, desc: the top internal/ knows nothing of the engine }
            - { pkg: atmsim/clustering, desc: the top internal/ knows nothing of the engine }
            - { pkg: atmsim/resolver, desc: the top internal/ knows nothing of the engine }
        traffic:
          files: ["${base-path}/traffic/**"]
          deny:
            - { pkg: atmsim/sim, desc: traffic/ is under the engine }
            - { pkg: atmsim/scenarios, desc: traffic/ is under the engine }
            - { pkg: atmsim/window, desc: traffic/ is under the engine }
            - { pkg: atmsim/clustering, desc: traffic/ is under the engine }
            - { pkg: atmsim/resolver, desc: traffic/ is under the engine }
        resolver:
          files: ["${base-path}/resolver/**", "!$test"]
          deny:
            - { pkg: atmsim/sim, desc: resolver/ is under the window }
            - { pkg: atmsim/scenarios, desc: resolver/ is under the window }
            - { pkg: atmsim/window, desc: resolver/ is under the window }
            - { pkg: atmsim/clustering, desc: resolver/ is under the window }
            - { pkg: os, desc: resolver/ knows no file }
            - { pkg: io/fs, desc: resolver/ knows no file }
            - { pkg: time, desc: resolver/ knows no clock }
        window:
          files: ["${base-path}/window/**", "!$test"]
          deny:
            - { pkg: atmsim/sim, desc: window/ is under the engine }
            - { pkg: atmsim/scenarios, desc: window/ is under the engine }
            - { pkg: atmsim/clustering, desc: window/ is under the engine }
        no-hindsight: # what predicts or decides gets reports of position, and never a draw
          files: ["${base-path}/window/internal/**", "!**/internal/link/**", "!**/internal/pilot/**", "!**/internal/truth/**", "!**/internal/surveillance/**", "!$test"]
          deny:
            - { pkg: atmsim/window/internal/truth, desc: a decision may not see where an aircraft really is }
            - { pkg: atmsim/window/internal/link, desc: a decision may not see where an aircraft really is }
            - { pkg: atmsim/window/internal/pilot, desc: a decision may not see what a pilot really does }
            - { pkg: atmsim/window/internal/draw, desc: a decision may not see a draw }
        clustering:
          files: ["${base-path}/clustering/**", "${base-path}/scenarios/**", "!$test"]
          deny:
            - { pkg: atmsim/sim, desc: the engine uses this package }
        engine:
          files: ["${base-path}/sim/*.go", "!$test"]
          deny:
            - { pkg: atmsim/sim/job, desc: a job uses the engine }
            - { pkg: atmsim/sim/runfolder, desc: the engine writes no file }
        job:
          files: ["${base-path}/sim/job/**", "${base-path}/sim/runfolder/**", "!$test"]
          deny:
            - { pkg: atmsim/sim/study, desc: one job knows nothing of many }
            - { pkg: atmsim/sim/batch, desc: one job knows nothing of many }
            - { pkg: atmsim/sim/compare, desc: one job knows nothing of many }
    misspell:
      mode: restricted
  exclusions:
    presets:
      - std-error-handling
    paths:
      - node_modules
formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes:
        - atmsim
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
