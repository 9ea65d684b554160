- id: maskport-repair
  name: maskport repair
  description: Take the masks out of SVG files, and leave everything else as it was.
  entry: maskport repair --in-place --quiet
  language: python
  files: (?i)\.svgz?$
  require_serial: true

- id: maskport-repair-check
  name: maskport repair --check
  description: Fail if an SVG file has a mask that can be taken out.
  entry: maskport repair --check --quiet
  language: python
  files: (?i)\.svgz?$
  require_serial: true
