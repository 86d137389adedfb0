#!/usr/bin/env bash
# corpus.sh FOLDER renders every model below the folder, with validation, into the current one.
# shellcheck source=tests/common.sh
source "$SOURCE/tests/common.sh"
rm -f ./*.png
count=0
while IFS= read -r -d '' model; do
    count=$((count + 1))
    picture=$count-$(basename "$model").png
    frusta render "$model" --validate --size 320x240 --background 0,0,0 -o "$picture" || fail "$model"
    [ -f blank.png ] || frusta render "$model" --size 320x240 --background 0,0,0 --near 1e30 --far 2e30 -o blank.png
    ! cmp -s "$picture" blank.png || fail "$model gives an empty picture"
done < <(find "$1" -type f -regextype egrep -iregex '.*\.(obj|ply|stl|gltf|glb|fbx|dae|3mf|3ds|off)' -print0 | sort -z)
[ $count -gt 0 ] || fail "there are no models in $1"
echo "$count models rendered"
