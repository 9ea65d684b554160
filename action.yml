name: maskport
description: Fail if an SVG file has a mask that can be taken out, and annotate its lines.
branding: {icon: scissors, color: blue}

inputs:
  paths:
    description: Files, folders or globs, with spaces between them.
    default: .
  args:
    description: Further flags of `maskport repair`, such as `--for qt --report report`.
    default: ""

runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v5
      with: {python-version: "3.12", update-environment: false}

    - id: install
      name: Install maskport
      shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
      run: |
        venv="$RUNNER_TEMP/maskport-venv"
        "$PYTHON" -m venv "$venv"
        if [ -d "$venv/Scripts" ]; then bin="$venv/Scripts"; else bin="$venv/bin"; fi
        "$bin/python" -m pip install --quiet "$GITHUB_ACTION_PATH"
        echo "maskport=$bin/maskport" >>"$GITHUB_OUTPUT"

    - id: check
      name: maskport repair --check
      shell: bash
      # Inputs come in as variables, so the shell splits them into words and runs none of them.
      env:
        MASKPORT: ${{ steps.install.outputs.maskport }}
        PATHS: ${{ inputs.paths }}
        ARGS: ${{ inputs.args }}
      run: |
        set -o noglob
        "$MASKPORT" repair --check --annotate --quiet $ARGS -- $PATHS
