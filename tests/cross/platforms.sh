# How to build and run for each platform. describe_NAME fills build/cross/NAME with Meson's cross
# file, the libraries that the build needs, and `start`, which starts a program of that platform.
# shellcheck shell=bash disable=SC2154

# A spec whose script starts its own interpreter again, which cannot run without `start`.
STARTS_ITSELF='answers from two other processes'

# script FILE COMMAND...: writes a script that runs the command with its own arguments added.
script() {
    printf '#!/usr/bin/env bash\nexec %s "$@"\n' "$(printf '%q ' "${@:2}")" >"$1" && chmod +x "$1"
}

# package NAME VERSION CFLAGS [LIBS]
package() {
    printf 'Name: %s\nDescription: %s\nVersion: %s\nCflags: %s\nLibs: %s\n' \
        "$1" "$1" "$2" "$3" "${4:-}" >"$home/pkgconfig/$1.pc"
}

# borrow_header NAME [THROUGH]: only that header, since the rest of /usr/include is for this machine.
borrow_header() {
    cp "$(echo "#include <${2:-$1}>" | cc -M -x c - | grep -o "[^ ]*/$1")" "$home/include/"
}

# machine SYSTEM CPU_FAMILY COMPILER, with more of the cross file on the standard input.
machine() {
    borrow_header xxhash.h || return
    package libxxhash "$(pkg-config --modversion libxxhash)" "-I$home/include"
    local archiver=${3%gcc}ar
    command -v "$archiver" >/dev/null || archiver=ar
    cat - >"$home/machine.ini" <<END
[host_machine]
system = '$1'
cpu_family = '$2'
cpu = '$2'
endian = 'little'
[binaries]
c = [$(command -v ccache >/dev/null && echo "'ccache', ")'$3']
ar = '$archiver'
pkgconfig = 'pkg-config'
exe_wrapper = '$home/start'
[properties]
needs_exe_wrapper = true
pkg_config_libdir = '$home/pkgconfig'
$(cat)
END
}

# unpack_lua ARCHITECTURE TRIPLET: Debian's Lua, libffi and busted's C modules for that machine. They
# are unpacked here, with package lists of their own, so the system gains no second architecture.
unpack_lua() {
    local debian=$work/debian file
    local options=(-qq -o "Dir::State::lists=$debian/lists" -o "Dir::Cache=$debian/cache"
        -o Dir::State::status=/dev/null -o "APT::Architectures=arm64,i386" -o APT::Architecture=arm64
        -o Acquire::Languages=none -o "APT::Sandbox::User=$(id -un)")
    usr=$debian/$1/usr
    libraries=$usr/lib/$2
    if [[ ! -d $usr ]]; then
        mkdir -p "$debian"/{lists/partial,cache}
        (cd "$debian" && apt-get "${options[@]}" update && apt-get "${options[@]}" download \
            {liblua5.4-dev,liblua5.4-0,libffi-dev,libffi8,lua-cjson,lua-filesystem,lua-system,lua-term}:"$1") || return
        for file in "$debian"/*_"$1".deb; do dpkg-deb -x "$file" "$debian/$1" || return; done
    fi
    package lua5.4 "$(pkg-config --modversion lua5.4)" "-I$usr/include/lua5.4 -I$usr/include/$2" \
        "-L$libraries -llua5.4 -lm"
    package libffi "$(pkg-config --modversion libffi)" "-I$usr/include/$2"
    script "$home/lua" "$home/start" "$home/build/tests/lua/interpreter"
}

describe_i686() {
    local usr libraries system=/usr/i686-linux-gnu emulator=()
    unpack_lua i386 i386-linux-gnu || return
    "$system/lib/ld-linux.so.2" --version >/dev/null 2>&1 || emulator=(qemu-i386)
    script "$home/start" "${emulator[@]}" "$system/lib/ld-linux.so.2" --library-path "$system/lib:$libraries"
    machine linux x86 i686-linux-gnu-gcc <<END
script_lua = '$home/lua'
lua_cpath = '$libraries/lua/5.4/?.so;'
# The query specs compare with Lua's own arithmetic, and Debian's Lua rounds twice here, on the x87.
lua_specs = ['api', 'image', 'json']
# The first expects a message to repeat a position of 64 bits.
lua_arguments = ['--filter-out=a wrong index is named', '--filter-out=$STARTS_ITSELF']
[built-in options]
default_library = 'both'
END
}

describe_aarch64() {
    local usr libraries system=/usr/aarch64-linux-gnu
    unpack_lua arm64 aarch64-linux-gnu || return
    script "$home/start" qemu-aarch64 -cpu cortex-a72 "$system/lib/ld-linux-aarch64.so.1" \
        --library-path "$system/lib:$libraries"
    machine linux aarch64 aarch64-linux-gnu-gcc <<END
script_lua = '$home/lua'
lua_cpath = '$libraries/lua/5.4/?.so;'
lua_specs = ['image', 'json']
lua_arguments = ['--filter-out=$STARTS_ITSELF']
[built-in options]
default_library = 'shared'
END
}

# This one also does without GNU C and without objcopy.
describe_musl() {
    script "$home/start" env
    machine linux x86_64 musl-gcc <<END
[built-in options]
default_library = 'static'
c_args = ['-DSCAL_PORTABLE']
[project options]
lua = false
hide_internals = 'disabled'
END
}

# Debian has no Lua or libffi for Windows. The module is compiled with this machine's headers, and
# linked with an import library that lists the functions of this machine's Lua.
describe_windows() {
    local lua_library
    lua_library=$(cc -print-file-name=liblua5.4.so)
    cp "$(pkg-config --variable=includedir lua5.4)"/lua5.4/{lua,luaconf,lauxlib,lualib}.h "$home/include/" &&
        borrow_header lua5.4-deb-multiarch.h && borrow_header ffi.h && borrow_header ffitarget.h ffi.h || return
    { echo EXPORTS && nm -DP --defined-only --without-symbol-versions "$lua_library" | grep -o '^lua[^ ]*'; } >"$home/lua54.def"
    x86_64-w64-mingw32-dlltool -d "$home/lua54.def" -D lua54.dll -l "$home/liblua54.a" || return
    package lua5.4 "$(pkg-config --modversion lua5.4)" "-I$home/include" "$home/liblua54.a"
    package libffi "$(pkg-config --modversion libffi)" "-I$home/include -DX86_WIN64"
    script "$home/start" wine
    machine windows x86_64 x86_64-w64-mingw32-gcc <<END
# It takes the place of functions of a POSIX C library.
left_out = ['system']
# The first two compare with strtod(), which MinGW rounds wrongly at the edges. The third needs
# printf to refuse a wide string, and the last pthread_attr_setstack().
left_out_cases = ['every_power_of_two_and_its_neighbours', 'midpoints_between_floats', 'a_string_is_a_stream', 'the_deepest_nests_fit_in_an_ordinary_stack']
[built-in options]
default_library = 'shared'
c_link_args = ['-static']
END
}

# One server for all the tests. Its services must not inherit a test's output, or that would never end.
start_wine() {
    mkdir -p "$WINEPREFIX"
    { wineserver --persistent && wine wineboot; } >"$work/windows/wine.log" 2>&1 </dev/null
}

stop_wine() {
    [[ ! -d $WINEPREFIX || " ${built[*]} " != *" windows "* ]] || wineserver --kill
}
