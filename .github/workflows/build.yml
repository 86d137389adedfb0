name: Build
on: [push, pull_request, workflow_dispatch]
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

  page:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - uses: actions/checkout@v4
      - run: scripts/web
      - run: mkdir site && cp build-web/index.html site
      - uses: actions/upload-pages-artifact@v3
        with:
          path: site

  # Only when the workflow is started by hand, since a fork need not have Pages.
  publish:
    if: github.event_name == 'workflow_dispatch'
    needs: page
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment: github-pages
    steps:
      - uses: actions/deploy-pages@v4
