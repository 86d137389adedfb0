#!/usr/bin/env bash
# Runs the README's two commands in a fresh Debian 13, as an ordinary user with sudo. It needs root for the chroot.
set -euo pipefail
[ "$(id -u)" = 0 ] || exec sudo SOURCE="$SOURCE" "$0"
# shellcheck source=scripts/packages.sh
source "$SOURCE/scripts/packages.sh"
system=$SOURCE/build-debian-13

if [ ! -d "$system/home/student" ]; then
    rm -rf --one-file-system "$system"
    read -r archive _ < <(debian_source)
    mmdebstrap --quiet --variant=apt --include=sudo,passwd trixie "$system" "deb $archive trixie main"
    chroot "$system" useradd --create-home student
    echo 'student ALL=(ALL) NOPASSWD: ALL' >"$system/etc/sudoers.d/student"
fi
cp /etc/resolv.conf /etc/hosts "$system/etc"
mkdir -p "$system/home/student/frusta"
git -C "$SOURCE" -c safe.directory="$SOURCE" ls-files -z --cached --others --exclude-standard |
    tar -C "$SOURCE" --null -T - -c | tar -C "$system/home/student/frusta" -x
chroot "$system" chown -R student: /home/student

# The mounts belong to this one process, and go with it.
# shellcheck disable=SC2016
unshare --mount bash -euc 'mount --rbind /dev "$0/dev"; mount --rbind /proc "$0/proc"; mount --rbind /sys "$0/sys"
    exec chroot "$0" su --login student --command "cd frusta && scripts/run && scripts/test"' "$system"
echo "The tests for debian-13 passed."
