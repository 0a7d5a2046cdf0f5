# Tests that need root, Wine or a FAT32 kernel skip here, and say so. `.ci/run` runs those too.
name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: test-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        # Later Ubuntus forbid the user namespaces that Electron's sandbox needs.
        os: [ubuntu-22.04, macos-15, windows-2022]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      # The oldest that a clone may have, with its own npm. `npm test` installs the rest.
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - name: Install the programs that tests use on Linux
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update -qq
          sudo apt-get install -y -qq --no-install-recommends xvfb xauth ffmpeg xsltproc \
            fonts-noto-cjk python3-pyftpdlib python3-openssl python3-feedparser python3-podcastparser
      - run: npm test
        env:
          # A failed download must not turn into a pass with the window's tests skipped.
          PODFERRY_REQUIRE: Electron,Chromium,display
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: test-results-${{ matrix.os }}
          path: test-results
          if-no-files-found: ignore
