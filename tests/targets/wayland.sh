#!/usr/bin/env bash
# The window under a headless Weston, at scales 1 and 2.
# shellcheck source=tests/common.sh
source "$SOURCE/tests/common.sh"

# Before 3.4, GLFW is built for X11 or for Wayland, and the two packages cannot both be installed.
if ! pkg-config --atleast-version 3.4 glfw3; then
    if [ ! -d glfw ]; then
        apt-get -qq -o APT::Sandbox::User="$(id -un)" download libglfw3-wayland ||
            fail "cannot get GLFW for Wayland; run apt-get update"
        dpkg-deb -x libglfw3-wayland*.deb glfw
    fi
    LD_LIBRARY_PATH=$(dirname "$(find "$PWD/glfw" -name libglfw.so.3)")
    export LD_LIBRARY_PATH
fi

unset DISPLAY
XDG_RUNTIME_DIR=$(mktemp -d)
export XDG_RUNTIME_DIR XDG_PICTURES_DIR=$PWD
printf '[shell]\npanel-position=none\nstartup-animation=none\n' >weston.ini
trap 'kill $! 2>/dev/null || true; rm -rf "$XDG_RUNTIME_DIR"' EXIT
for scale in 1 2; do
    export WAYLAND_DISPLAY=frusta-$scale
    # --debug allows screenshots.
    weston --backend=headless-backend.so --use-pixman --debug --config="$PWD/weston.ini" --socket="$WAYLAND_DISPLAY" \
        --width=$((640 / scale)) --height=$((480 / scale)) --scale=$scale >weston.txt 2>&1 &
    eventually test -S "$XDG_RUNTIME_DIR/$WAYLAND_DISPLAY"
    SCALE=$scale timeout 120 test_wayland
    timeout 120 frusta --validate --scene house --size 200x120 --frames 20
    kill $!
    wait $! || true
done
