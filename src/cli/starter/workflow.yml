# Checks that the worksheets still give the committed output.
# Set the repository variable IDR_GIT to the git URL that you installed idr from.
name: idr
on: [push, pull_request]
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: cargo install --locked --git "${IDR_GIT:?set the repository variable IDR_GIT}"
        env:
          IDR_GIT: ${{ vars.IDR_GIT }}
      - run: idr check --format github
