name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  # Everything, with MiniZinc and the other programs that some tests need.
  checks:
    runs-on: ubuntu-latest
    container:
      image: node:20-bookworm
      # Slurm listens on the address of the host's name.
      options: --hostname localhost
    steps:
      - run: apt-get update -qq && apt-get install -y -qq libicu72
      - uses: actions/checkout@v4
      # Only the test models, for the conformance suite.
      - uses: actions/checkout@v4
        with:
          repository: MiniZinc/libminizinc
          ref: c9f9b649b2a251a40aa427a84d7cce73a8807fea
          sparse-checkout: tests/spec
          path: artifacts/libminizinc
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: git config --global --add safe.directory '*' && LIBMINIZINC=artifacts/libminizinc .ci/run

  archives:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      # Without CI set, the tests that need another program are skipped.
      - run: CI=false dotnet test
      - run: .ci/archive
      - run: artifacts/bin/fzn-isomer flatzinc-samples/send-more-money.fzn
      - if: runner.os == 'Linux'
        run: dotnet pack
      - uses: actions/upload-artifact@v4
        with:
          name: isomer-${{ runner.os }}
          path: |
            artifacts/*.tar.gz
            artifacts/packages/*.nupkg
