# Builds the packages on Debian, and checks the ZIP in conda-forge's QGIS for Windows and macOS.
name: Packages

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - uses: actions/checkout@v4
      - run: scripts/package portable wheel
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: build/dist

  check:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
        qgis: ["qgis=3.44", "qgis"] # The long-term release, and the newest.
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash -el {0}
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: packages
      - uses: mamba-org/setup-micromamba@v2
        with:
          environment-name: qgis
          create-args: ${{ matrix.qgis }}
          init-shell: bash
      - run: python -m zipfile --extract convex_cover-*.zip plugins
      - run: python plugins/convex_cover/self_check.py
