name: Build
on: [push, pull_request]
permissions:
  contents: read
defaults:
  run:
    shell: bash

jobs:
  windows:
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v4
      - run: VCPKG_ROOT=$VCPKG_INSTALLATION_ROOT cmake --preset vcpkg
      - run: cmake --build --preset vcpkg --parallel
      - run: tests/without_gpu.sh build-vcpkg/frusta.exe

  macos:
    runs-on: macos-latest
    steps:
      - uses: actions/checkout@v4
      - run: brew install vulkan-headers shaderc
      - run: cmake --preset default
      - run: cmake --build --preset default --parallel
      - run: tests/without_gpu.sh build/frusta

  ubuntu:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: scripts/run render -o gallery.png
      - run: tests/without_gpu.sh build/frusta
