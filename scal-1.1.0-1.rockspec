rockspec_format = "3.0"
package = "scal"
version = "1.1.0-1"

-- `luarocks make` builds the checkout and never reads this. To fetch from a repository, put its URL
-- in with `luarocks new_version`: see docs/installing.md.
source = { url = "git+file://." }

description = {
  summary = "Arenas, pools, and containers whose elements inherit their allocator",
  detailed = [[
A script opens an arena, builds nested containers that all live in it, and frees the lot at once.
Building needs Meson, Ninja, SWIG, pkg-config, and the headers of xxHash and libffi.]],
}

supported_platforms = { "linux" }
dependencies = { "lua >= 5.4, < 5.6" }

build = {
  type = "command",
  build_command = [[rm -rf build/rock &&
    meson setup build/rock --prefix="$(PREFIX)" -Dlua_include_dir="$(LUA_INCDIR)" \
      -Dlua_cmod_dir="$(LIBDIR)" -Dlua_mod_dir="$(LUADIR)" &&
    meson compile -C build/rock scal:shared_module]],
  install_command = "meson install -C build/rock --no-rebuild --tags lua",
  copy_directories = { "docs", "examples" },
}
