name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    name: .ci/run
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      # The runner has no ../shared/data, so the tests on outside data do not run.
      - run: .ci/run

  test:
    name: cargo test (${{ matrix.os }}, Rust ${{ matrix.rust }})
    runs-on: ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: macos-latest, rust: stable }
          - { os: windows-latest, rust: stable }
          # The rust-version of Cargo.toml.
          - { os: ubuntu-latest, rust: "1.88" }
    env:
      RUSTUP_TOOLCHAIN: ${{ matrix.rust }}
    steps:
      # mapper/docs holds links to pages whose code runs as doctests.
      - run: git config --global core.symlinks true
      - uses: actions/checkout@v4
      - run: rustup toolchain install ${{ matrix.rust }} --profile minimal --no-self-update
      - run: cargo test
