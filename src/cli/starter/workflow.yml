# Checks that the worksheets still give the committed output.
# Set the repository variables IDR_GIT and IDR_REV to the git URL and the commit that you installed
# idr from. Another version may typeset differently, so raise IDR_VERSION when you build with one.
name: idr
on: [push, pull_request]
permissions:
  contents: read
env:
  IDR_VERSION: "{version}"
  IDR_GIT: ${{ vars.IDR_GIT }}
  IDR_REV: ${{ vars.IDR_REV }}
jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/cache@v5
        id: cache
        with:
          path: ~/.cargo/bin/idr
          key: idr-${{ runner.os }}-${{ env.IDR_VERSION }}-${{ env.IDR_REV }}
      - if: steps.cache.outputs.cache-hit != 'true'
        run: >-
          cargo install --locked "idr@$IDR_VERSION"
          --git "${IDR_GIT:?set the repository variable IDR_GIT}"
          --rev "${IDR_REV:?set the repository variable IDR_REV}"
      - run: idr check --format github
