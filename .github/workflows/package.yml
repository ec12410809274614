name: Installers

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      # This Node is recent enough, so no package needs its install script.
      - run: npm ci --ignore-scripts
      - run: npm run package
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: 'false'

      - name: Install the deb, and start it and the AppImage
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb ./release/*.deb
          grep -F application/x-swage=org.swage.Swage.desktop /usr/share/applications/mimeinfo.cache
          xvfb-run -a /opt/Swage/swage --smoke-test
          xvfb-run -a release/*.AppImage --appimage-extract-and-run --smoke-test

      - name: Install and start
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $setup = Start-Process (Get-Item release/*.exe).FullName -ArgumentList /S -Wait -PassThru
          if ($setup.ExitCode -ne 0) { exit $setup.ExitCode }
          Get-Item HKLM:\Software\Classes\.swage
          $swage = Start-Process "$env:ProgramFiles\Swage\Swage.exe" -ArgumentList '--smoke-test' -Wait -PassThru `
            -RedirectStandardOutput out.log -RedirectStandardError error.log
          Get-Content out.log, error.log
          exit $swage.ExitCode

      - name: Install and start
        if: runner.os == 'macOS'
        run: |
          hdiutil attach release/*.dmg -nobrowse -mountpoint "$RUNNER_TEMP/image"
          ditto "$RUNNER_TEMP/image/Swage.app" /Applications/Swage.app
          plutil -extract CFBundleDocumentTypes json -o - /Applications/Swage.app/Contents/Info.plist | grep -F '"swage"'
          /Applications/Swage.app/Contents/MacOS/Swage --smoke-test

      - uses: actions/upload-artifact@v4
        with:
          name: swage-${{ runner.os }}
          if-no-files-found: error
          path: |
            release/*.AppImage
            release/*.deb
            release/*.exe
            release/*.dmg
