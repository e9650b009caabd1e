# The Debian packages that each ./dev command needs, and how to get them.

build_packages=(gcc pkg-config meson ninja-build swig lua5.4 liblua5.4-dev libffi-dev libxxhash-dev)
peer_packages=(g++ lua-cjson libmimalloc-dev libapr1-dev)
data_packages=(iso-codes golang-github-valyala-fastjson-dev)
bench_peer_packages=(libabsl-dev rapidjson-dev libsimdjson-dev)
test_packages=("${build_packages[@]}" "${peer_packages[@]}"
    lua-busted libcmocka-dev libexpat1-dev valgrind "${data_packages[@]}")
bench_packages=("${build_packages[@]}" "${peer_packages[@]}" "${bench_peer_packages[@]}"
    "${data_packages[@]}")
fuzz_packages=("${build_packages[@]}" g++ lua-cjson clang libclang-rt-dev)
lint_packages=("${test_packages[@]}" "${bench_peer_packages[@]}"
    clang libclang-rt-dev clang-format clang-tidy lua-check)
package_packages=("${test_packages[@]}" luarocks cmake git zip unzip xz-utils)
compat_packages=("${test_packages[@]}" git abigail-tools)
cross_packages=("${build_packages[@]}" "${data_packages[@]}" lua-busted lua-cjson
    gcc-i686-linux-gnu libc6-dev-i386-cross gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
    musl-tools gcc-mingw-w64-x86-64-win32 wine wine64)
coverage_packages=("${test_packages[@]}" gcovr)

has_header() { echo "#include <$1>" | cc -E -x c - >/dev/null; }

# Asks for what a package provides, so that it need not have come from apt.
is_present() {
    case $1 in
    gcc) command -v cc && has_header stdio.h ;;
    g++) command -v c++ ;;
    gcc-*-linux-gnu) command -v "${1#gcc-}-gcc" ;;
    libc6-dev-i386-cross) test -f /usr/i686-linux-gnu/include/stdio.h ;;
    libc6-dev-arm64-cross) test -f /usr/aarch64-linux-gnu/include/stdio.h ;;
    gcc-mingw-w64-x86-64-win32) command -v x86_64-w64-mingw32-gcc ;;
    musl-tools) command -v musl-gcc ;;
    qemu-user) command -v qemu-aarch64 ;;
    wine64) test -x /usr/lib/wine/wine64 || command -v wine64 ;;
    ninja-build) command -v ninja ;;
    abigail-tools) command -v abidiff ;;
    xz-utils) command -v xz ;;
    lua-check) command -v luacheck ;;
    lua-busted) lua5.4 -e 'require "busted.runner"' ;;
    lua-cjson) lua5.4 -e 'require "cjson"' ;;
    liblua5.4-dev) pkg-config --exists lua5.4 || pkg-config --atleast-version 5.4 lua ;;
    libffi-dev) pkg-config --exists libffi ;;
    libxxhash-dev) pkg-config --exists libxxhash ;;
    libcmocka-dev) pkg-config --exists cmocka ;;
    libexpat1-dev) pkg-config --exists expat ;;
    libapr1-dev) pkg-config --exists apr-1 ;;
    libabsl-dev) pkg-config --exists absl_btree ;;
    libmimalloc-dev) has_header mimalloc.h ;;
    libclang-rt-dev) compgen -G "$(clang -print-runtime-dir)/libclang_rt.fuzzer*" ;;
    rapidjson-dev) pkg-config --exists RapidJSON ;;
    libsimdjson-dev) test -f /usr/include/simdjson.h ;;
    golang-github-valyala-fastjson-dev) test -d /usr/share/gocode/src/github.com/valyala/fastjson/testdata ;;
    iso-codes) test -f /usr/share/iso-codes/json/iso_3166-2.json ;;
    *) command -v "$1" ;;
    esac >/dev/null 2>&1
}

# require PACKAGE...: installs the missing ones, or names them and exits.
require() {
    local package missing=() as_root=()
    for package; do
        is_present "$package" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    ((EUID == 0)) || as_root=(sudo)
    if ! command -v apt-get >/dev/null || ! command -v "${as_root[0]:-true}" >/dev/null; then
        echo "Please install these first (the names are Debian's): ${missing[*]}" >&2
        exit 1
    fi
    echo "Installing ${missing[*]} ..." >&2
    "${as_root[@]}" apt-get update -qq >&2 || echo "Going on with the old package lists." >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y "${missing[@]}" >&2
}
