#!/usr/bin/env bash
# Runs a command in an Xvfb of its own. The server picks a free display itself, so tests can run side by side.
set -euo pipefail
# SwiftShader frees shared memory before the server has attached it, so that extension is off.
coproc server { exec Xvfb -displayfd 1 -noreset -extension MIT-SHM -nolisten tcp -screen 0 1400x900x24 2>xvfb.txt; }
trap 'kill $!' EXIT
read -r number <&"${server[0]}"
env -u WAYLAND_DISPLAY DISPLAY=":$number" "$@"
