# shellcheck shell=bash
# Puts a julia on PATH. Debian last shipped one in release 11, so those packages are unpacked into
# the user's cache and run from there. That needs no root, and leaves the system's apt as it was.

julia_release=bullseye
julia_keyring=/usr/share/keyrings/debian-archive-keyring.gpg
# The system's own must be used, since libboris is built against them.
julia_runtime='libc6|libcrypt1|libgcc-s1|libstdc\+\+6'

# Until apt has fetched its lists, a source is known only by the name of its release.
# shellcheck disable=SC2016 # These are apt's variables.
debian_mirror() {
    local release
    release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
    {
        apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian'
        ! grep -qx ID=debian /etc/os-release ||
            apt-get indextargets --no-release-info --format '$(REPO_URI)' "Release: $release"
    } | sed -n 1p | grep .
}

# Runs apt-get with its whole state in FOLDER, as on a system with nothing installed.
apt_get_in() { # FOLDER ARGUMENT...
    apt-get -q -o Dir::Etc::SourceList="$1/sources.list" -o Dir::Etc::SourceParts=- \
        -o Dir::Etc::Preferences=- -o Dir::Etc::PreferencesParts=- -o APT::Default-Release= \
        -o Dir::State="$1" -o Dir::State::status="$1/status" -o Dir::Cache="$1" \
        -o APT::Sandbox::User="$(id -un)" -o Acquire::Languages=none -o Acquire::Retries=3 "${@:2}"
}

# apt checks the signature of the release, and each package against it.
unpack_julia() ( # FOLDER
    local apt=$1/apt mirror package packages
    mirror=$(debian_mirror) || { echo "apt has no mirror of Debian." && return 1; }
    mkdir -p "$apt/lists/partial" "$apt/archives/partial" && cd "$apt" && touch status || return
    echo "deb [signed-by=$julia_keyring] $mirror $julia_release main" >sources.list
    apt_get_in "$apt" update || return
    mapfile -t packages < <(apt_get_in "$apt" install --simulate --no-install-recommends julia |
        awk '$1 == "Inst" && $2 ~ /^(julia|lib|zlib)/ { print $2 }' | grep -vxE "$julia_runtime")
    ((${#packages[@]})) || { echo "Debian has no Julia for this system." && return 1; }
    apt_get_in "$apt" download "${packages[@]}" || return
    for package in *.deb; do dpkg-deb --extract "$package" "$1" || return; done
    rm -rf "$apt"
)

write_julia_launcher() { # FILE
    cat >"$1" <<'END' && chmod +x "$1"
#!/bin/sh
root=$(dirname "$(dirname "$(readlink -f "$0")")")
for folder in "$root"/lib/*-linux-* "$root"/usr/lib/*-linux-*; do
    LD_LIBRARY_PATH=${LD_LIBRARY_PATH:+$LD_LIBRARY_PATH:}$folder:$folder/openblas-pthread
done
export LD_LIBRARY_PATH
exec "$root/usr/bin/julia" "$@"
END
}

# The launcher gets its name last, once it has run: an install that lacks it is started again.
install_julia() ( # FOLDER
    flock 9 || return
    [[ ! -x $1/launcher/julia ]] || return 0
    rm -rf "$1" && mkdir -p "$1/launcher" && unpack_julia "$1" &&
        write_julia_launcher "$1/launcher/untried" &&
        "$1/launcher/untried" --startup-file=no -e 'using Libdl, LinearAlgebra, Test' &&
        mv "$1/launcher/untried" "$1/launcher/julia"
) 9>"$1.lock"

provide_julia() {
    local folder=${XDG_CACHE_HOME:-$HOME/.cache}/libboris/julia-$julia_release output
    ! command -v julia >/dev/null || return 0
    if [[ ! -x $folder/launcher/julia ]]; then
        echo "Installing Julia into $folder"
        if ! output=$(mkdir -p "${folder%/*}" 2>&1 && install_julia "$folder" 2>&1); then
            tail -n 5 <<<"$output" >&2
            echo "Julia could not be installed, and its tests need a julia on PATH." >&2
            [[ ${CI:-} != true ]]
            return
        fi
    fi
    export PATH=$folder/launcher:$PATH
}
