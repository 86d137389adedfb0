#!/usr/bin/env bash
# Runs what needs descriptor indexing, mesh shaders or ray queries, on a lavapipe that has them.
# shellcheck source=tests/common.sh
source "$SOURCE/tests/common.sh"
# shellcheck source=scripts/packages.sh
source "$SOURCE/scripts/packages.sh"

use_mesa_25 "$PWD/driver"
EVERY_FEATURE=1 test_shaders
test_modern_examples
test_bindings
