foreach topic : ['binding', 'callbacks', 'evacuation', 'failure', 'handles', 'keyed', 'kinds', 'sequences', 'walks']
  core_tests += {'name': topic, 'sources': files(f'@topic@_test.c')}
endforeach

# What the documentation promises of an optimized build; other builds must fit Linux's default.
stack_budget = is_optimized and not is_instrumented ? '(2 << 20)' : '(8 << 20)'
core_tests += {'name': 'depth', 'sources': files('depth_test.c'), 'c_args': f'-DSTACK_BUDGET=@stack_budget@'}
