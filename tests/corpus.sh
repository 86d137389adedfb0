#!/usr/bin/env bash
# corpus.sh FOLDER[:FOLDER] renders every model below the folders, with validation, into the current one.
# A Manifest.json beside a model may say that it must be refused, and a POSES.tsv what bounds it has at a time.
# shellcheck source=tests/common.sh
source "$SOURCE/tests/common.sh"
IFS=: read -ra folders <<<"$1"
rm -f ./*.png
frusta render --size 160x120 --background 0,0,0 --near 1e30 --far 2e30 -o blank.png

check_model() {
    local model=$1 manifest picture
    manifest=$(dirname "$model")/Manifest.json picture=$(cksum <<<"$model" | cut -d' ' -f1)-$(basename "$model").png
    if [ -f "$manifest" ] && jq -e --arg name "$(basename "$model")" \
        'any(.models[]; .fileName == $name and .loadable == false)' "$manifest" >/dev/null; then
        ! frusta info "$model" >/dev/null 2>&1 || fail "$model must be refused"
        return
    fi
    frusta render "$model" --validate --size 160x120 --background 0,0,0 -o "$picture" || fail "$model"
    # A mask may hide all there is.
    ! cmp -s "$picture" blank.png || [[ $(frusta info "$model") == *", mask"* ]] || fail "$model gives an empty picture"
}
export -f check_model fail

find "${folders[@]}" -type f -regextype egrep -iregex '.*\.(obj|ply|stl|gltf|glb|fbx|dae|3mf|3ds|off)' -print0 >models.txt
[ -s models.txt ] || fail "there are no models in $1"
# shellcheck disable=SC2016 # the inner shell expands it
xargs -0 -n 1 -P "$(nproc)" bash -c 'check_model "$1"' check <models.txt

while IFS= read -r poses; do
    while IFS=$'\t' read -r file animation seconds bounds; do
        frusta info "$(dirname "$poses")/$file" --animation "$animation" --time "$seconds" --format json |
            jq -e --argjson b "[${bounds//$'\t'/,}]" '(.bounds.min + .bounds.max) as $ours |
                ([range(3) | $b[. + 3] - $b[.]] | max) as $size |
                all(range(6); ($ours[.] - $b[.] | fabs) <= 0.002 * $size)' >/dev/null || fail "$file at $seconds s"
    done < <(tail -n +2 "$poses")
done < <(find "${folders[@]}" -name POSES.tsv)
