#!/usr/bin/env bash
# Runs the matrices, the state and the recipes on WebGPU: Dawn, on SwiftShader.
# shellcheck source=tests/common.sh
source "$SOURCE/tests/common.sh"
# shellcheck source=scripts/packages.sh
source "$SOURCE/scripts/packages.sh"

install_node_packages "$SOURCE/tests/apis"
FRUSTA_API_RUNNER="VK_ICD_FILENAMES=/usr/lib/chromium/vk_swiftshader_icd.json node '$SOURCE/tests/apis/webgpu.mjs'" test_apis webgpu
