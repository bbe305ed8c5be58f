# Builds every platform's native parts, joins them into one set of packages, and drafts a release for a version tag.
name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  # The platforms of the matrix below, for which Furl.Tool has a native package.
  FurlToolRuntimes: linux-x64;linux-arm64;osx-x64;osx-arm64;win-x64

jobs:
  platform:
    strategy:
      fail-fast: false
      matrix:
        # The oldest Linux image gives binaries that need the oldest glibc.
        os: [ubuntu-22.04, ubuntu-22.04-arm, macos-15-intel, macos-15, windows-2025]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: ./build pack platform
      - run: ./build native
      - name: Run what the command and the addon bundle
        run: |
          artifacts/furl/furl examples/hello/main.js --file artifacts/command.mjs
          node artifacts/command.mjs
          node dist/bin/rollup examples/hello/main.js --file artifacts/addon.mjs
          node artifacts/addon.mjs
      - uses: actions/upload-artifact@v4
        with:
          name: platform-${{ matrix.os }}
          path: |
            dist/native
            artifacts/packages
          if-no-files-found: error

  packages:
    needs: platform
    runs-on: ubuntu-22.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: .ci/run
      - uses: actions/download-artifact@v4
        with:
          pattern: platform-*
          merge-multiple: true
      - run: ./build pack
      - run: node --test tests/installing/packages.mjs
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: artifacts/packages
      - if: github.ref_type == 'tag'
        run: |
          test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
          gh release create "$GITHUB_REF_NAME" artifacts/packages/* --draft --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
