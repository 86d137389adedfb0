#!/usr/bin/env bash
# What the README's two commands would run with the generators and packages of other systems. Nothing is compiled.
# shellcheck source=tests/common.sh
source "$SOURCE/tests/common.sh"
rm -rf copy packages
mkdir copy
cp -r "$SOURCE"/{CMakeLists.txt,CMakePresets.json,LICENSE,README.md,cmake,include,src,shaders,assets} copy

# commands_with CMAKE_ARGUMENTS...
commands_with() {
    rm -rf copy/build
    (cd copy && cmake --preset default -DCMAKE_SUPPRESS_REGENERATION=ON "$@" >/dev/null &&
        cmake --build --preset default -- -t commands)
}

# Like Visual Studio's and Xcode's, this generator ignores CMAKE_BUILD_TYPE.
CMAKE_GENERATOR="Ninja Multi-Config" commands_with >commands.txt
grep -q -- '-O3 .*projection\.c$' commands.txt || fail "a multi-configuration build is not optimised"
grep -q -- ' -o frusta ' commands.txt || fail "a multi-configuration build does not make build/frusta"
