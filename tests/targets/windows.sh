#!/usr/bin/env bash
# Cross-builds with MinGW, as on a machine that has only the Vulkan headers, and tests the zip's program under Wine.
# shellcheck source=tests/common.sh
source "$SOURCE/tests/common.sh"
# shellcheck source=scripts/packages.sh
source "$SOURCE/scripts/packages.sh"
here=$PWD

# The libraries' sources.
if [ ! -f sources/complete ]; then
    rm -rf sources
    mkdir sources
    (
        cd sources
        echo "deb-src $(debian_source) main" >source.list
        own_apt "$PWD" update
        own_apt "$PWD" source --download-only glfw3 zlib libpng1.6 expat jansson meshoptimizer cmocka >apt.txt 2>&1 ||
            fail "$(cat apt.txt)"
        for archive in *.orig.tar.{gz,xz,bz2}; do # as released, without Debian's patches
            [ -f "$archive" ] || continue
            mkdir "${archive%%_*}"
            tar -xf "$archive" -C "${archive%%_*}" --strip-components=1 --no-same-owner
        done
        mkdir volk
        cp /usr/include/volk.[ch] volk
        cp -r /usr/include/stb .
        touch complete
    )
fi
mkdir -p sdk/include
cp -ru /usr/include/{vulkan,vk_video} sdk/include
folder_of() { find "$here/sources" -maxdepth 1 -type d -name "$1*"; }
configure=(cmake -S "$SOURCE" -G Ninja --toolchain "$SOURCE/tests/targets/mingw.cmake" -DCMAKE_FIND_ROOT_PATH="$here/sdk"
    -DCMAKE_PREFIX_PATH="$here/sdk" -DFRUSTA_FONT=/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf -DFRUSTA_WERROR=ON
    -DCMAKE_PROJECT_frusta_INCLUDE="$SOURCE/tests/targets/windows.cmake" -DCMOCKA_SOURCE="$(folder_of cmocka)"
    -DFETCHCONTENT_FULLY_DISCONNECTED=ON -DFETCHCONTENT_SOURCE_DIR_EXPAT="$(folder_of expat)/expat"
    -DFETCHCONTENT_SOURCE_DIR_PNG="$(folder_of libpng)")
for name in glfw zlib jansson meshoptimizer stb volk; do
    configure+=("-DFETCHCONTENT_SOURCE_DIR_${name^^}=$(folder_of $name)")
done
! "${configure[@]}" -B build -DFRUSTA_FETCH=OFF >build.txt 2>&1 || fail "it configures with nothing installed or fetched"
grep -q 'FRUSTA_FETCH is off' build.txt || fail "$(cat build.txt)"
{ "${configure[@]}" -B build -DFRUSTA_FETCH=ON && cmake --build build --parallel "$(nproc)"; } >build.txt 2>&1 || fail "$(tail -n 40 build.txt)"
! grep -q '_SOURCE_DIR:STATIC=.*_deps' "$BUILD/CMakeCache.txt" || fail "a build that has its libraries fetched one"

rm -rf zips unzipped work
cpack --config build/CPackConfig.cmake -B zips >/dev/null
unzip -q zips/*.zip -d unzipped
program=$(echo "$here"/unzipped/*/bin/frusta.exe)

WINEPATH=$(dirname "$program")
export WINEPATH
mkdir -p work/bin
start_wine ""

# The tests that only run the program stay Linux programs, with real OpenGL to compare with.
cat >work/bin/frusta <<END
#!/usr/bin/env bash
for argument; do [ "\$argument" = --validate ] || kept+=("\$argument"); done # Wine passes no layers on
exec wine '$program' "\${kept[@]}"
END
chmod +x work/bin/frusta
export FRUSTA_FOLDER=$here/work/bin
PATH=$FRUSTA_FOLDER:$PATH

# run NAME COMMAND...: in a folder of its own.
run() {
    mkdir "work/$1"
    (cd "work/$1" && "${@:2}" >log.txt 2>&1) || fail "$1: $(cat "work/$1/log.txt")"
    echo "$1 passed"
}
run depth test_depth &
depth=$!
for name in system trial readers windows; do
    run $name wine "$here/build/test_$name.exe"
done
run lab test_lab
wait $depth
run program "$SOURCE/tests/targets/windows_program.sh"
