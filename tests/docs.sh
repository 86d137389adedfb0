#!/usr/bin/env bash
# Every frusta command in the docs runs, every link leads somewhere, and every function they name exists.
# shellcheck source=tests/common.sh
source "$SOURCE/tests/common.sh"
printf 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n' >model.obj
echo '{"w": 8, "h": 8, "fl_x": 8, "frames": [{"transform_matrix": [[1,0,0,0],[0,1,0,0],[0,0,1,3]]}]}' >transforms.json
cp "$SOURCE/tests/fuzz/seeds/gltf/moving.gltf" model.gltf
rm -rf shaders
cp -r "$SOURCE/shaders" .

# Windows close by themselves, and pictures are small unless the command gives a size.
frusta() {
    case ${1:-view} in
    render) command frusta render --size 96x64 "${@:2}" ;;
    matrix | trace | identify | unproject | recipe | precision | info | devices | check | --help) command frusta "$@" ;;
    *) command frusta "$@" --frames 1 ;;
    esac
}
mapfile -t commands < <("$SOURCE/scripts/doc-commands")
[ ${#commands[@]} -gt 40 ] || fail "only ${#commands[@]} commands were found"
for line in "${commands[@]}"; do
    eval "$line" >output.txt 2>&1 || fail "$line: $(cat output.txt)"
done

for page in "$SOURCE"/*.md "$SOURCE"/docs/*.md; do
    while read -r link; do
        [ -e "$(dirname "$page")/$link" ] || fail "$page links to $link"
    done < <(grep -oP '\]\(\K[^)#:]+(?=[)#])' "$page")
    while read -r name; do
        grep -rqw "$name" "$SOURCE/include" "$SOURCE/src" || fail "$page names $name"
    done < <(grep -oP '\b(fr|FR)_\w+' "$page" | sort -u)
done
