#!/usr/bin/env bash
# Shows that layers.py and comments.py can fail: each wrong line is put into a copy of the tree, and must be named.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -r "$here"/../../{src,include} "$work"
cd "$work"

while read -r file line; do
    echo "$line" >>"$file"
done <<'END'
src/gpu/device.c #include "pass/renderer.h"
src/pass/frame.c #include <frusta/scene.h>
src/formats/off.c #include <frusta/render/scenes.h>
src/scene/mesh.c #include <volk.h>
src/render/draw.c #include <frusta/shader.h>
src/effects/ids/ids.c #include <frusta/effects/shadows.h>
src/effects/mirror/mirror.c #include "render/gpu_scene.h"
src/app/options/settings.h #include <frusta/look/full.h>
src/app/main.c #include "base/base.h"
include/frusta/gpu.h #include "gpu/device.h"
include/frusta/view.h void fr_unexplained(void);
END
found=$(python3 "$here/layers.py" || true; python3 "$here/comments.py" include/frusta/view.h || true)
[ "$(cut -d: -f1 <<<"$found" | sort -u | wc -l)" = 11 ] || { printf 'Only these were found:\n%s\n' "$found" && exit 1; }
