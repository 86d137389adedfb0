# shellcheck shell=bash disable=SC2034
# What the scripts share: the Debian and Ubuntu packages, installing them, and building. Set `root` first.

BUILD_PACKAGES=(build-essential cmake ninja-build pkg-config glslc libvulkan1 libvulkan-dev libvulkan-volk-dev
    libglfw3-dev libshaderc-dev glslang-dev spirv-tools libassimp-dev zlib1g-dev libpng-dev libstb-dev
    libjansson-dev libmeshoptimizer-dev libexpat1-dev libdraco-dev libwebp-dev fonts-dejavu-core)
TEST_PACKAGES=(libcmocka-dev libcglm-dev libosmesa6-dev libglu1-mesa-dev libx11-dev vulkan-validationlayers
    mesa-vulkan-drivers xvfb xauth xdotool git file jq dpkg-dev locales)
CHECK_PACKAGES=(clang clang-format clang-tidy clang-tools libclang-rt-dev llvm shellcheck flake8 mypy mingw-w64-common)

install_packages() {
    if ! command -v apt-get >/dev/null; then
        echo "This is not Debian or Ubuntu, so nothing is installed; docs/building.md lists what is needed." >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -x installed >/dev/null ||
            missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    echo "Installing: ${missing[*]}" >&2
    if [ "$(id -u)" != 0 ]; then
        command -v sudo >/dev/null || { echo "There is no sudo; install those packages as root." >&2; exit 1; }
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update -qq </dev/null >&2 || echo "apt-get update failed; trying the lists at hand." >&2
    for package in "${!missing[@]}"; do
        LC_ALL=C apt-cache policy "${missing[package]}" | grep 'Candidate: [0-9]' >/dev/null && continue
        echo "This distribution has no ${missing[package]}; going on without it." >&2
        unset 'missing[package]'
    done
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" </dev/null >&2
}

# install_node_packages FOLDER: those of its package-lock.json. Their own install scripts are not run.
install_node_packages() {
    command -v npm >/dev/null || install_packages nodejs npm
    [ "$1/node_modules/.package-lock.json" -nt "$1/package-lock.json" ] ||
        npm ci --prefix "$1" --ignore-scripts --no-audit --no-fund --loglevel error >&2
}

# build_preset PRESET [TARGET...] is quiet unless it fails. FRUSTA_CMAKE_FLAGS adds to the configuration.
build_preset() {
    local preset=$1 folder=${root:?}/build-$1 flags output
    shift
    [ "$preset" != default ] || folder=$root/build
    read -ra flags <<<"${FRUSTA_CMAKE_FLAGS:-}"
    if [ ! -f "$folder/CMakeCache.txt" ]; then
        echo "Building in ${folder#"$root"/}/ ..." >&2
        ! command -v ninja >/dev/null || flags+=(-G Ninja)
    fi
    if ! output=$(cd "$root" && cmake --preset "$preset" "${flags[@]}" 2>&1 &&
        cmake --build "$folder" --parallel "$(getconf _NPROCESSORS_ONLN)" ${1:+--target} "$@" 2>&1); then
        echo "$output" >&2
        exit 1
    fi
}

# The Debian archive that this machine installs from, and its release.
debian_source() {
    # shellcheck disable=SC2016
    apt-get indextargets --format '$(REPO_URI) $(RELEASE)' 'Label: Debian' | sort -u | grep -m1 -vE -- '-(updates|backports)$' ||
        { echo "This needs a Debian machine." >&2 && return 1; }
}

# own_apt FOLDER ARGUMENTS...: apt-get with that folder's source.list, and lists of its own. The machine's stay as they are.
own_apt() {
    mkdir -p "$1/lists/partial"
    apt-get -qq -o "Dir::Etc::SourceList=$1/source.list" -o Dir::Etc::SourceParts=- -o "Dir::State::Lists=$1/lists" \
        -o "Dir::Cache=$1" -o APT::Sandbox::User="$(id -un)" -o Acquire::Retries=3 "${@:2}"
}

# use_mesa_25 FOLDER: where the machine's lavapipe is older, unpacks that of Debian's backports there, and chooses it.
use_mesa_25() {
    local archive release libraries
    ! dpkg --compare-versions "$(dpkg-query -W -f '${Version}' mesa-vulkan-drivers)" ge 25 || return 0
    if [ ! -f "$1/complete" ]; then
        read -r archive release < <(debian_source)
        mkdir -p "$1"
        echo "deb $archive $release-backports main" >"$1/source.list"
        own_apt "$1" update
        (cd "$1" && own_apt "$1" download "mesa-vulkan-drivers/$release-backports")
        dpkg -x "$1"/mesa-vulkan-drivers_*.deb "$1"
        touch "$1/complete"
    fi
    libraries=$(dirname "$1"/usr/lib/*/libvulkan_lvp.so)
    VK_ICD_FILENAMES=$(echo "$1"/usr/share/vulkan/icd.d/lvp_icd*.json)
    export VK_ICD_FILENAMES LD_LIBRARY_PATH=$libraries
}
