# shellcheck shell=bash
# Installs what one command of ./dev needs, as listed in packages.txt.

source .ci/julia.sh

wanted() { # SOURCE COMMAND
    awk -v source="$1" -v command="$2" \
        '$1 == source { for (i = 3; i <= NF; i++) if ($i == command) print $2 }' .ci/packages.txt
}

apt_get() {
    local run=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
    if ((EUID == 0)); then "${run[@]}" "$@"; else sudo "${run[@]}" "$@"; fi
}

installed() { [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed* ]]; }

install_system_packages() { # COMMAND
    local package packages missing=()
    mapfile -t packages < <(wanted apt "$1")
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian or Ubuntu, so ./dev installs no system package."
        echo "./dev $1 needs your system's equivalents of: ${packages[*]}"
        return
    fi
    for package in "${packages[@]}"; do
        installed "$package" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)) && ! command -v sudo >/dev/null; then
        echo "There is no sudo. As root, run: apt-get install ${missing[*]}" >&2
        return 1
    fi
    echo "Updating the package lists."
    # An unreachable third-party source should not stop us; a missing package will.
    apt_get update || true
    for package in $(wanted 'apt?' "$1"); do
        installed "$package" || ! apt-cache show "$package" &>/dev/null || missing+=("$package")
    done
    echo "Installing with apt-get: ${missing[*]}"
    apt_get install -y --no-install-recommends "${missing[@]}" >/dev/null
}

python_is_at_least() { python3 -c "import sys; sys.exit(sys.version_info < (${1/./, }))"; }

pip_install() { # PIP-ARGUMENT...
    .venv/bin/pip install --quiet --disable-pip-version-check --no-compile "$@"
}

make_venv() {
    [[ ! -x .venv/bin/pip ]] || return 0
    python_is_at_least 3.10 && python3 -m venv .venv && hash -r && return
    echo "./dev needs a python3 on PATH that is 3.10 or later, and has its venv module." >&2
    return 1
}

install_python_packages() { # SOURCE COMMAND PIP-OPTION...
    local missing
    [[ $(wanted "$1" "$2") ]] || return 0
    make_venv
    mapfile -t missing < <(wanted "$1" "$2" | grep -vixFf <(.venv/bin/pip freeze --all | tr _ -))
    ((${#missing[@]})) || return 0
    if ! python_is_at_least 3.11; then
        # Some of the listed versions have dropped Python 3.10. It gets the last that had not.
        missing=("${missing[@]/==/<=}")
        ! pip_install --no-index "${@:3}" "${missing[@]}" &>/dev/null || return 0
    fi
    echo "Installing into .venv: ${missing[*]}"
    pip_install "${@:3}" "${missing[@]}"
}

provide_meson() {
    local least found
    least=$(sed -n "s/.*meson_version: '>=\(.*\)'.*/\1/p" meson.build)
    found=$(meson --version 2>/dev/null) || found=0
    ! printf '%s\n' "$least" "$found" | sort -CV || return 0
    echo "Installing Meson into .venv, since PATH has none of version $least or later."
    make_venv
    pip_install meson==1.3.2 ninja
    hash -r
}

set_up() { # COMMAND
    local name
    export PATH=$PWD/.venv/bin:$PATH
    install_system_packages "$1"
    install_python_packages pip "$1"
    install_python_packages pip-alone "$1" --no-deps
    for name in $(wanted script "$1"); do "provide_$name"; done
}
