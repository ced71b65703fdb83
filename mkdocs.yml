# `mkdocs serve` shows the manual, and `mkdocs build --strict` builds it in build/site.
site_name: pilefem
site_dir: build/site
use_directory_urls: false  # so that the built pages open straight from the disk

theme:
  name: material
  font: false

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true

validation:
  links:
    not_found: info  # the pages also link to files of the project outside docs/

plugins:
  - search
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
