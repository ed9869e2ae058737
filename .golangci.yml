version: "2"

run:
  build-tags: [tools, release]

linters:
  default: standard
  enable: [exhaustive]
  settings:
    staticcheck:
      dot-import-whitelist: [github.com/metaphor/metaphor/translate/internal/tree]
    exhaustive:
      check: [switch, map]
      explicit-exhaustive-switch: true
      explicit-exhaustive-map: true

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
