install_subdir('scal', install_dir: get_option('lua_mod_dir'))
