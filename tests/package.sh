#!/usr/bin/env bash
# Uses Frusta from outside the checkout: installed, as an unpacked .deb, and through FetchContent.
# shellcheck source=tests/common.sh
source "$SOURCE/tests/common.sh"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir user
cp -r "$SOURCE"/examples/{*.h,own_pipeline.c,*_only.c,shaders} "$SOURCE/tests/package/CMakeLists.txt" user

# consume FOLDER CMAKE_ARGUMENTS...
consume() {
    cmake -G Ninja -S user -B "$@" >/dev/null
    cmake --build "$1" >"$1.log" || fail "$(cat "$1.log")"
    (cd "$1" && ./consumer && ./viewing_only >/dev/null)
    is_png "$1/own_pipeline.png" '640 x 480'
}

cmake --install "$BUILD" --prefix first >/dev/null
mv first installed # it must work wherever it is put
installed/bin/frusta render --size 64x48 --shaders installed/share/frusta/shaders -o installed.png
is_png installed.png '64 x 48'
consume by-package -DCMAKE_PREFIX_PATH="$work/installed"
for header in installed/include/frusta/{,*/}*.h; do
    echo "#include <${header#installed/include/}>" >header.c
    cc -std=c17 -Wall -Wextra -Wpedantic -Werror -fsyntax-only -Iinstalled/include header.c
    c++ -std=c++11 -Wall -Wextra -Wpedantic -Werror -fsyntax-only -Iinstalled/include -x c++ header.c
done
PKG_CONFIG_PATH=$(find "$work/installed" -name pkgconfig)
export PKG_CONFIG_PATH
read -ra flags < <(pkg-config --cflags --libs frusta)
cc user/own_pipeline.c -DSHADER_FOLDER='"user/shaders"' "${flags[@]}" -o by-pkg-config
./by-pkg-config
is_png own_pipeline.png '640 x 480'
read -ra flags < <(pkg-config --cflags --libs frusta-viewing)
cc user/viewing_only.c "${flags[@]}" -o viewing
./viewing >/dev/null
read -ra flags < <(pkg-config --cflags --libs frusta-lab)
cc user/lab_only.c "${flags[@]}" -o lab
./lab >/dev/null
read -ra flags < <(pkg-config --cflags --libs frusta-pass)
cc user/pass_only.c -DSHADER_FOLDER='"user/shaders"' "${flags[@]}" -o pass

# A layer is found, and builds, without a look for what the others need.
# needs_none_of FOLDER PATTERN
needs_none_of() {
    ! grep -iE "$2" <(grep -vE 'DESCRIPTION|^//|:BOOL=' "$1/CMakeCache.txt") || fail "$1 looks for those"
}
declare -A not_needed=([pass]='png|zlib|expat|jansson|meshopt|stb|assimp|draco|webp|font'
    [lab]='vulkan|volk|glfw|glslc|shaderc|png|zlib|expat|meshopt|assimp|draco|webp|font')
for layer in pass lab; do
    cmake -G Ninja -S user -B "found-$layer" -DLAYER=$layer -DCMAKE_PREFIX_PATH="$work/installed" >/dev/null
    cmake -G Ninja -S user -B "only-$layer" -DLAYER=$layer -DFRUSTA_FOLDER="$SOURCE" "-DFRUSTA_${layer^^}_ONLY=ON" >/dev/null
    for folder in "found-$layer" "only-$layer"; do
        cmake --build "$folder" >"$folder.log" || fail "$(cat "$folder.log")"
        needs_none_of "$folder" "${not_needed[$layer]}"
    done
done
only-lab/lab_only >/dev/null

cpack --config "$BUILD/CPackConfig.cmake" -B debs >/dev/null
for library in libvulkan1 libglfw3 libassimp libjansson libpng; do
    [[ $(dpkg-deb -f debs/*.deb Depends) == *$library* ]] || fail "the .deb does not depend on $library"
done
dpkg-deb -x debs/*.deb unpacked
unpacked/usr/bin/frusta render --size 64x48 -o unpacked.png
is_png unpacked.png '64 x 48'
consume by-deb -DCMAKE_PREFIX_PATH="$work/unpacked/usr"

# This copy has no lab and no optional library, which also shows that the skeleton stands without it.
mkdir repository
cp -r "$SOURCE"/{CMakeLists.txt,cmake,include,src,shaders,assets} repository
rm -r repository/src/lab repository/src/app/lab repository/include/frusta/lab{,.h}
git -C repository init -q -b main
git -C repository add .
git -C repository -c user.name=test -c user.email=test@example.invalid commit -q -m copy
consume by-git -DFRUSTA_URL="file://$work/repository" -DFRUSTA_LAB=OFF -DFRUSTA_PROGRAM=ON \
    -DFRUSTA_ASSIMP=OFF -DFRUSTA_DRACO=OFF -DFRUSTA_WEBP=OFF
by-git/_deps/frusta-build/frusta render --size 64x48 --layout quad -o skeleton.png
is_png skeleton.png '64 x 48'
! by-git/_deps/frusta-build/frusta precision 2>/dev/null || fail "a build without the lab measured precision"
echo FBX >a.fbx
echo '{"asset": {"version": "2.0"}, "accessors": [{"type": "VEC3", "componentType": 5126, "count": 3}], "meshes": [
    {"primitives": [{"attributes": {"POSITION": 0}, "extensions": {"KHR_draco_mesh_compression": {}}}]}]}' >a.gltf
printf 'RIFF0000WEBPVP8L' >a.webp
printf 'newmtl m\nmap_Kd a.webp\n' >a.mtl
printf 'mtllib a.mtl\nv 0 0 0\nusemtl m\np 1\n' >a.obj
for case in a.fbx:libassimp-dev a.gltf:libdraco-dev a.obj:libwebp-dev; do
    [[ $(by-git/_deps/frusta-build/frusta info "${case%:*}" 2>&1) == *"${case#*:}"* ]] || fail "${case#*:} is not named"
done

cmake -G Ninja -S repository -B core -DFRUSTA_VIEWING_ONLY=ON -DFRUSTA_INSTALL=OFF >/dev/null
cmake --build core >/dev/null
needs_none_of core 'vulkan|glfw|assimp'
