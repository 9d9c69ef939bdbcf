# shellcheck shell=bash
# Installing and building, for ./run and .ci/. Messages go to standard error, and standard input is
# left for the program. The caller sets $root to the checkout.
: "${root:?}"

jobs=$(nproc)

say() {
    printf 'run: %s\n' "$*" >&2
}

# Shows a command's output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1 </dev/null) || {
        printf '%s\n' "$output" >&2
        return 3
    }
}

# Prints the packages of these uses (scripts/packages.txt) that are not installed.
missing_packages() {
    local use packages package installed
    installed=$(dpkg-query -W -f '${db:Status-Status}:${Package} ')
    while read -r use packages; do
        [[ " $* " == *" $use "* ]] || continue
        for package in $packages; do
            # FLINT 3 holds Arb.
            [[ $package == libflint-arb-dev && -e /usr/include/flint/arb.h ]] && continue
            [[ " $installed" == *" installed:$package "* ]] || echo "$package"
        done
    done <"$root/scripts/packages.txt"
}

# Where it cannot install, it says so and goes on: the libraries may have come another way.
install_packages() {
    local missing apt=(env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=120)
    command -v apt-get >/dev/null || return 0
    mapfile -t missing < <(missing_packages "$@")
    ((${#missing[@]} > 0)) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            say "packages are missing; as root, run: apt-get install ${missing[*]}"
            return 0
        fi
        apt=(sudo "${apt[@]}")
    fi
    say "installing the missing packages: ${missing[*]}"
    quietly "${apt[@]}" update || true
    if ! apt-cache show libflint-arb-dev >/dev/null 2>&1; then
        read -ra missing <<<"${missing[*]/libflint-arb-dev/}"
    fi
    quietly "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" ||
        say "the installation failed; trying with what is there"
}

# install_conda_packages USE: where there is micromamba, puts that use's packages into build/USE.
install_conda_packages() {
    local prefix=$root/build/$1 packages
    command -v micromamba >/dev/null || return 0
    read -ra packages <<<"$(sed -n "s/^$1 //p" "$root/scripts/packages.txt" | tr '\n' ' ')"
    [[ -e $prefix/packages && $(<"$prefix/packages") == "$root ${packages[*]}" ]] && return
    say "installing from conda-forge into $prefix: ${packages[*]}"
    rm -rf "$prefix"
    quietly micromamba create --yes --prefix "$prefix" --override-channels --channel conda-forge \
        "${packages[@]}" || return
    echo "$root ${packages[*]}" >"$prefix/packages"
}

# configure FOLDER [CMAKE OPTION]...
configure() {
    local folder=$1 generator=()
    shift
    # CMake refuses a cache that was made where the checkout lay before.
    grep -qsxF "CMAKE_HOME_DIRECTORY:INTERNAL=$root" "$folder/CMakeCache.txt" ||
        rm -rf "$folder/CMakeCache.txt" "$folder/CMakeFiles"
    if [[ ! -e $folder/CMakeCache.txt ]] && command -v ninja >/dev/null; then
        generator=(-G Ninja)
    fi
    quietly cmake -S "$root" -B "$folder" "${generator[@]}" "$@" || {
        rm -f "$folder/CMakeCache.txt"
        return 3
    }
}

# build FOLDER TARGET
build() {
    quietly cmake --build "$1" --target "$2" --parallel "$jobs"
}

# run_tests FOLDER [CTEST OPTION]...
run_tests() {
    # Tests share the cores, so idle threads must sleep and not spin.
    OMP_WAIT_POLICY=passive ctest --test-dir "$1" --parallel "$jobs" --output-on-failure \
        --no-tests=error "${@:2}"
}
