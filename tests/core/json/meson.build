suite = meson.project_source_root() / '../shared/json-suite'
suite_folder = import('fs').is_dir(suite) ? [f'-DJSON_SUITE="@suite@"'] : []
foreach topic : ['decode', 'encode', 'failure', 'lines', 'visitor']
  core_tests += {
    'name': f'json-@topic@',
    'sources': files(f'@topic@_test.c', 'outcome.c'),
    'c_args': [suite_folder],
  }
endforeach

# These are compiled with the code that they test: once as the library has it, once in plain C.
kernel_sources = [
  files('../../../core/src/json/number_read.c', '../../../core/src/json/number_write.c', '../../../core/src/json/scan.c'),
  powers_of_ten,
]
foreach variant, args : {'': [], '-portable': ['-DSCAL_PORTABLE']}
  foreach topic : ['numbers', 'scan']
    core_tests += {
      'name': f'json-@topic@@variant@',
      'sources': [files(f'@topic@_test.c'), kernel_sources],
      # Ahead of the tests' own folder, which has a support/support.h too.
      'c_args': [args, '-iquote' + meson.project_source_root() / 'core/src'],
    }
  endforeach
endforeach
