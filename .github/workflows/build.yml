# Runs CI on Debian, runs the C tests on macOS and Windows themselves, and builds the wheels.
name: build

on: [push, pull_request]

permissions:
  contents: read

jobs:
  debian:
    runs-on: ubuntu-latest
    container:
      image: debian:12
      options: --security-opt seccomp=unconfined # Wine and ThreadSanitizer turn off random addresses
    timeout-minutes: 45
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # the release guard builds an earlier commit
      - run: git config --global --add safe.directory '*' && .ci/run

  native:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: macos-latest, cc: clang, cxx: clang++ }
          - { runner: windows-latest, cc: gcc, cxx: g++ }
    runs-on: ${{ matrix.runner }}
    env:
      CC: ${{ matrix.cc }}
      CXX: ${{ matrix.cxx }}
    steps:
      - uses: actions/checkout@v4
      - run: cmake -S . -B build -G Ninja -DCARTSUM_TESTS=ON
      - run: cmake --build build
      - run: ctest --test-dir build --parallel 2 --output-on-failure

  wheels:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-latest, cpus: x86_64 }
          - { runner: ubuntu-24.04-arm, cpus: aarch64 }
          - { runner: macos-latest, cpus: arm64 x86_64 }
          - { runner: windows-latest, cpus: AMD64 }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - run: pipx run cibuildwheel --archs "${{ matrix.cpus }}"
      - uses: actions/upload-artifact@v4
        with:
          name: wheels-${{ matrix.runner }}
          path: wheelhouse/*.whl
