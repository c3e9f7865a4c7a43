# shellcheck shell=bash
# shellcheck disable=SC2154 # stages.sh sets logs.
# The stages of ./dev platforms. They build one copy of each kernel, which takes a fraction of the time.

# Without its inlining, GCC cannot see that a loop fills what the next one reads.
quickly='-O1 -DONE_COPY -Wno-maybe-uninitialized'

cross() { # NAME MESON-OPTION...
    configure "$1" --cross-file ".ci/cross/$1.ini" "$(werror)" -Dbindings=disabled \
        -Ddocs=disabled -Dbuildtype=plain "${@:2}"
}

# Fails unless the names on standard input are those of the version script.
are_the_exports() {
    diff <(grep -oE '\bboris_\w+;' lib/boris.map | tr -d ';' | sort) <(sort)
}

stage_windows() {
    local dll=build-windows/lib/libboris-1.dll dump=x86_64-w64-mingw32-objdump
    export WINEPREFIX=$PWD/build-wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winedbg.exe='
    cross windows -Dtests=enabled -Dc_args="$quickly"
    ninja -C build-windows -k 0
    $dump -p $dll | sed -n '/Name Pointer. Table/,/^$/s/^\t\[.*\] //p' | are_the_exports
    diff <($dump -p $dll | sed -n 's/.*DLL Name: //p' | sort) <(printf '%s\n' KERNEL32.dll msvcrt.dll)
    # One server for all: else the first test would start it, and its output would stay open.
    mkdir -p "$WINEPREFIX" && wineserver --persistent=300
    trap 'wineserver --kill' EXIT
    wineboot --init
    run_tests windows --suite c --timeout-multiplier 4
}

stage_musl() {
    cross musl -Dtests=enabled -Dc_args="$quickly"
    run_tests musl --suite c --timeout-multiplier 4
}

# Zig's package holds Apple's headers and the list of libSystem's symbols. Its linker accepts
# flags that it ignores, so clang and ld64.lld do the work.
stage_macos() {
    local libc sdk=$PWD/build-macos-sdk
    libc=$(python3 -c 'import ziglang; print(*ziglang.__path__)')/lib/libc
    mkdir -p "$sdk/usr/lib"
    ln -sfn "$libc/include/any-macos-any" "$sdk/usr/include"
    for name in System m pthread; do ln -sf "$libc/darwin/libSystem.tbd" "$sdk/usr/lib/lib$name.tbd"; done
    printf "[constants]\nsdk = '%s'\n" "$sdk" >"$sdk/place.ini"
    configure macos --cross-file "$sdk/place.ini" --cross-file .ci/cross/macos.ini -Dwerror=true \
        -Dbindings=disabled -Ddocs=disabled -Dtests=disabled -Dbuildtype=plain
    ninja -C build-macos
    clang --target=arm64-apple-macos11 -isysroot "$sdk" -fuse-ld=lld -Iinclude docs/examples/first.c \
        -Lbuild-macos/lib -lboris -o build-macos/first
    llvm-nm --extern-only --defined-only --just-symbol-name build-macos/lib/libboris.1.dylib |
        sed 's/^_//' | are_the_exports
}

find_python() { # VERSION
    local python
    for python in "python$1" "${PYENV_ROOT:-$HOME/.pyenv}/versions/$1".*/bin/python3; do
        "$python" -c 'import ensurepip, sys; print(sys.executable)' 2>/dev/null && return
    done
    return 1
}

# Runs ./dev demo in a fresh copy of the tree, with another system's versions of Python and Meson.
demo_with() { # PYTHON MESON
    local python folder=$PWD/build-python$1
    python=$(find_python "$1") || { echo "There is no Python $1." && exit 77; }
    rm -rf "$folder" && mkdir -p "$folder/tree"
    "$python" -m venv --without-pip "$folder/tools"
    pip --python "$folder/tools/bin/python" install --quiet --no-compile "meson==$2"
    cp -r .ci bindings dev docs include lib meson* "$folder/tree"
    PATH=$folder/tools/bin:$PATH CFLAGS=$quickly "$folder/tree/dev" demo
    [[ -s $folder/tree/build-demo/demo.png ]]
    rm -rf "$folder"
}

# 22.04, then 24.04. With the wheels, these compile the same commands, so ccache builds them once.
stage_like_ubuntu() {
    demo_with 3.10 0.61.2
    demo_with 3.12 1.3.2
}

stage_wheel() {
    local version pythons=
    for version in 3.{10..15}; do pythons+=$(find_python "$version" || true):; done
    CFLAGS=$quickly BORIS_PYTHONS=$pythons python3 -m pytest -q -p no:cacheprovider \
        --junitxml="$logs/wheel.xml" tests/platforms/test_wheel.py
}
