#!/usr/bin/env bash
# Runs the headless examples, with validation. The numbers follow from their cameras and the house's plan.
# shellcheck source=tests/common.sh
source "$SOURCE/tests/common.sh"
export VALIDATE=1
rm -f ./*.png
[ "$("$BUILD/examples/depth_map")" = "the wall in the middle is 9.500 away" ] || fail depth_map
[ "$("$BUILD/examples/viewing_only")" = "vulkan: NDC 0.20 -0.20 0.90
opengl: NDC 0.20 0.20 0.80
both: pixel 120 40 at distance 5" ] || fail viewing_only
for example in moving_meshes own_pipeline shadow_map; do
    "$BUILD/examples/$example"
    is_png $example.png '640 x 480'
    [ "$(stat -c %s $example.png)" -gt 10000 ] || fail "$example.png is nearly blank" # a blank one has 5,000 bytes
done
