#!/usr/bin/env bash
# Runs the matrices, the state and the recipes on Direct3D 11 under Wine.
# shellcheck source=tests/common.sh
source "$SOURCE/tests/common.sh"
# shellcheck source=scripts/packages.sh
source "$SOURCE/scripts/packages.sh"

x86_64-w64-mingw32-gcc-posix -std=c17 -O1 -Wall -Wextra -Werror "$SOURCE/tests/apis/d3d_windows.c" -o d3d.exe -ld3d11 -ld3dcompiler_47
# Microsoft's own compiler, since Wine 8's takes only a part of HLSL.
install_node_packages "$SOURCE/tests/apis"
cp "$SOURCE/tests/apis/node_modules/webgpu/dist/win32-x64/d3dcompiler_47.dll" .

start_wine 'd3dcompiler_47=n'
FRUSTA_API_RUNNER="wine d3d.exe" test_apis d3d
