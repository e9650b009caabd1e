install_subdir('scal', install_dir: lua_mod_dir, install_tag: 'lua')
# Not on Lua's path: there they would be loaded in place of the modules that they describe.
install_subdir('annotations', install_dir: get_option('datadir') / 'scal', install_tag: 'lua')
