name: Release

# A tag publishes. A manual run only builds the prebuilds and the tarball.
on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  prebuild:
    strategy:
      matrix:
        include:
          - { os: ubuntu-24.04, container: "node:20-bookworm" }
          - { os: ubuntu-24.04-arm, container: "node:20-bookworm" }
          - { os: macos-15 }
          - { os: windows-2022 }
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: ./.github/actions/native-libraries
      - run: npm run prebuild -- --portable
      - if: runner.os != 'Linux'
        run: bash .github/carry-libraries.sh prebuilds/*/
      - run: HOUSEHOLDER_ADDON=$(echo prebuilds/*/householder.node) npm test
      - uses: actions/upload-artifact@v4
        with:
          name: prebuild-${{ matrix.os }}
          path: prebuilds/

  publish:
    needs: prebuild
    runs-on: ubuntu-24.04
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - run: npm ci && npm run prepare && rm -r prebuilds
      - uses: actions/download-artifact@v4
        with:
          pattern: prebuild-*
          merge-multiple: true
          path: prebuilds/
      # The registry accepts a trusted publisher's package only if it names the same repository.
      - run: npm pkg set repository.type=git "repository.url=git+$GITHUB_SERVER_URL/$GITHUB_REPOSITORY.git"
      # These scripts would replace the tested prebuild.
      - run: npm pkg delete scripts.prepare scripts.prepack scripts.postpack && npm pack
      - uses: actions/upload-artifact@v4
        with:
          name: tarball
          path: householder-*.tgz
      # Authenticated as a trusted publisher, so there is no token.
      - if: startsWith(github.ref, 'refs/tags/')
        run: npm publish ./householder-*.tgz
