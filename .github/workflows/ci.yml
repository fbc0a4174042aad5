name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

# A new push to a pull request ends its older run.
concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  debian:
    name: Debian 12, tests and lint
    runs-on: ubuntu-24.04
    timeout-minutes: 120
    # The container's user is root, so the scripts install their packages without sudo.
    container: debian:12
    steps:
      # Without git the checkout is a plain copy, in which scripts/lint finds no files.
      - name: Install git
        run: |
          apt-get update -qq
          DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends ca-certificates git
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - name: Let root use git in the runner's folder
        run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run

  toolchain:
    name: conda-forge, tests
    runs-on: ubuntu-24.04
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      # Only the program: the script makes its own environment.
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: scripts/toolchain
