test(
  'layers',
  lua,
  args: ['tests/lua/run.lua', '--output=TAP', 'tests/layers'],
  env: lua_env,
  workdir: meson.project_source_root(),
  protocol: 'tap',
  suite: 'layers',
  timeout: 120,
)
