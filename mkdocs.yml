# `mkdocs serve` shows the manual, and `mkdocs build --strict` builds it in build/site.
site_name: pilefem
site_dir: build/site
use_directory_urls: false  # so that the built pages open straight from the disk

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.sections, search.highlight]

extra_css:
  - style.css

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } }  # as GitHub makes anchors

hooks:
  - tools/site.py

# With --strict, each of these fails the build.
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

plugins:
  - search:
      lang: [en, ja]
  # The pages of the API are made from the docstrings of the names in each package's __all__.
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_options:
              warn_missing_types: false
            docstring_section_style: list
            filters: ["!^_"]
            members_order: alphabetical
            separate_signature: true
            show_bases: false
            show_if_no_docstring: true
            show_root_heading: true
            show_source: false
            merge_init_into_class: true

nav:
  - Overview: index.md
  - Tutorials:
      - tutorials/first-job.md
      - tutorials/check-a-program.md
      - tutorials/research.md
      - tutorials/cheapest-group.md
      - tutorials/quick-start-ja.md
  - How to:
      - how-to/running.md
      - changelog.md
      - how-to/input-files.md
      - how-to/report.md
      - how-to/verify.md
      - how-to/fit.md
      - how-to/partial-factors.md
      - how-to/comparison.md
      - how-to/dynamics.md
      - how-to/site-and-spectra.md
      - how-to/studies.md
      - how-to/study-conclusions.md
      - how-to/export.md
      - how-to/extending.md
  - Reference:
      - Keys:
          - reference/case-file.md
          - reference/case-ground.md
          - reference/case-piles.md
          - reference/case-loads.md
          - reference/case-analyses.md
          - reference/case-standards.md
      - reference/results.md
      - reference/soil-curves.md
      - reference/member-laws.md
      - Standards:
          - reference/road-code.md
          - reference/road-design.md
          - reference/road-liquefaction.md
          - reference/railway.md
          - reference/port.md
          - reference/building-rules.md
          - reference/coefficients.md
      - reference/performance.md
      - Python:
          - reference/api/pilefem.md
          - reference/api/case.md
          - reference/api/study.md
          - reference/api/report.md
          - reference/api/materials.md
          - reference/api/elements.md
          - reference/api/analyses.md
          - reference/api/femcore.md
  - Theory:
      - theory/model.md
      - theory/methods.md
      - theory/validation.md
      - theory/architecture.md
      - contributing.md
