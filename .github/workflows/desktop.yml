name: Desktop

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  desktop:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - name: Download Electron, so that the GUI tests cannot fall back to Chromium
        run: node node_modules/electron/install.js
      - name: Self-test and GUI tests under Electron (Linux)
        if: runner.os == 'Linux'
        run: |
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
          xvfb-run -a npx electron . --home="$RUNNER_TEMP/home" --self-test
          xvfb-run -a npm run test:gui
      - name: Self-test and GUI tests under Electron
        if: runner.os != 'Linux'
        shell: bash
        run: |
          npx electron . --home="$RUNNER_TEMP/home" --self-test
          npm run test:gui
      - run: npm run package
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: 'false'
      - name: Self-test of the package, with its fuses and archive
        if: runner.os == 'Linux'
        run: xvfb-run -a dist/linux-unpacked/sotto-desktop --home="$RUNNER_TEMP/packaged" --self-test
      - uses: actions/upload-artifact@v4
        with:
          name: sotto-${{ runner.os }}
          path: |
            dist/*.AppImage
            dist/*.deb
            dist/*.dmg
            dist/*.exe
