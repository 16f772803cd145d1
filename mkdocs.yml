site_name: structbreak
site_description: Tests and dates for structural breaks in series, regressions and panels
# Pages then open from the file system as well as from a server.
use_directory_urls: false

# This theme carries its own fonts and scripts. Its highlighter would come from a CDN.
theme:
  name: readthedocs
  highlightjs: false
extra_css: [manual.css, highlight.css]

hooks: [tools/mkdocs_hooks.py]

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [python]
          options:
            # The source is read, not imported, so the manual builds without compiling the core.
            allow_inspection: false
            docstring_style: numpy
            docstring_section_style: list
            filters: ["!^_"]
            heading_level: 3
            inherited_members: true
            separate_signature: true
            line_length: 88
            members_order: [__all__, source]
            show_bases: false
            show_root_heading: true
            show_root_full_path: false
            show_source: false

markdown_extensions:
  - pymdownx.highlight: { pygments_lang_class: true }
  - pymdownx.superfences
  - toc: { permalink: true, toc_depth: 3 }

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Start:
      - Home: index.md
      - install.md
      - which-test.md
      - Coming from other packages: coming-from.md
  - Methods:
      - report.md
      - find-changes.md
      - mean-shift.md
      - regression-break.md
      - multiple-breaks.md
      - fluctuation.md
      - trend-break.md
      - variance-break.md
      - unit-root.md
      - cointegration-break.md
      - persistence-change.md
      - Panel constancy: panel-constancy.md
      - panel-breaks.md
      - common-trend-break.md
      - monitoring.md
      - long-run-variance.md
      - distributions.md
  - Using it:
      - results.md
      - forecast.md
      - reading-files.md
      - datasets.md
      - screening.md
      - simulation-studies.md
      - limits.md
  - Interfaces:
      - api.md
      - command-line.md
      - r.md
      - cpp.md
  - Evidence:
      - validity.md
      - benchmarks.md
      - Replication: replication.md
  - Contributing:
      - architecture.md
      - development.md
