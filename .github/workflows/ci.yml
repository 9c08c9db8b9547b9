# This workflow has not been run on GitHub. It has only been checked with actionlint.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    # .ci/run needs Debian and root. The tests kill processes, so pid 1 must reap orphans.
    container:
      image: node:20-bookworm
      options: --init
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      # Git refuses a checkout that belongs to another user, and the install tests use Git.
      - name: Give the checkout to root
        run: chown -R root:root .
      - name: Tests, lint, types, packages, system tests, and the tests on Node.js 24
        run: .ci/run
