#!/usr/bin/env bash
# What any system can run with only the program and bash. tests/without_gpu.sh PROGRAM, in a folder that it may write to.
set -euo pipefail
frusta=$1
seeds=$(dirname "$0")/fuzz/seeds

# expect PATTERN ARGUMENTS...
expect() {
    local answer
    answer=$("$frusta" "${@:2}" --format json)
    [[ $answer == *"$1"* ]] || { echo "FAILED: frusta ${*:2} does not print $1: $answer" >&2 && exit 1; }
}

# At 90°, a point at distance 4 that is 1 to the right and 2 up is at NDC (1/4, -1/2).
expect '"pixel": [62.5, 25' trace --point 1,2,-4 --fov 90 --size 100x100
echo '1 0 0 0  0 1 0 0  0 0 -2 -3  0 0 -1 0' >lens.txt # glFrustum(-1, 1, -1, 1, 1, 3)
expect '"near": 1.0, "far": 3.0' identify lens.txt --api opengl
printf 'v 0 0 0\nv 2 0 0\nv 2 1 0\nv 0 1 0\nf 1 2 3 4\n' >rectangle.obj
expect '"triangles": 2,' info rectangle.obj
for model in "$seeds"/{3mf,glb,off,ply,stl}/*; do
    expect '"bounds"' info "$model"
done
echo "All passed."
