foreach topic : ['arena_pool', 'custom', 'pool', 'resources', 'savepoint', 'system']
  core_tests += {'name': topic, 'sources': files(f'@topic@_test.c')}
endforeach
core_tests += {'name': 'threads', 'sources': files('threads_test.c'), 'suite': 'threads'}

# Memory checkers must see inside a library that was built without them.
if get_option('b_sanitize') == 'none' and not meson.is_cross_build()
  check_checkers = find_program('check_checkers.sh')
  valgrind = find_program('valgrind', required: false)
  if valgrind.found() and cc.has_header('valgrind/memcheck.h')
    misuse = executable('misuse', 'misuse.c', dependencies: scal_dep)
    test(
      'seen by Valgrind',
      check_checkers,
      args: [valgrind.full_path(), '--quiet', '--error-exitcode=99', misuse],
      suite: 'core',
      timeout: 300,
    )
  endif
  asan = '-fsanitize=address'
  if cc.links('int main(void) { return 0; }', args: asan, name: 'AddressSanitizer')
    test(
      'seen by AddressSanitizer',
      check_checkers,
      args: executable('misuse-asan', 'misuse.c', c_args: asan, link_args: asan, dependencies: scal_dep),
      env: {'ASAN_OPTIONS': 'exitcode=99'},
      suite: 'core',
    )
  endif
endif
