name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24

      - name: Test
        if: runner.os == 'Linux'
        run: npm test && npm run test:long

      - name: Build the installer
        run: |
          npm pkg set homepage="$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
          npm run package

      - name: Install and launch on Linux
        if: runner.os == 'Linux'
        run: |
          sudo apt-get install -y xvfb ./release/*.deb
          RUNOUT_PACKAGED_APP=/opt/Runout/runout-app xvfb-run npx vitest run test/install/electron.test.ts

      - name: Launch on Windows
        if: runner.os == 'Windows'
        run: RUNOUT_PACKAGED_APP=release/win-unpacked/Runout.exe npx vitest run test/install/electron.test.ts

      - name: Launch on macOS
        if: runner.os == 'macOS'
        run: |
          export RUNOUT_PACKAGED_APP="$(echo release/mac*/Runout.app/Contents/MacOS/Runout)"
          npx vitest run test/install/electron.test.ts

      - uses: actions/upload-artifact@v4
        with:
          name: runout-${{ runner.os }}
          if-no-files-found: error
          path: |
            release/*.deb
            release/*.exe
            release/*.dmg

  draft:
    if: github.ref_type == 'tag'
    needs: package
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: |
          sha256sum * > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --generate-notes *
        env:
          GH_TOKEN: ${{ github.token }}
