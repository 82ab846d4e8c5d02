cmocka = dependency('cmocka', required: get_option('tests'))

if cmocka.found()
  foreach name : ['number', 'plan']
    test(name, executable('test_' + name, 'unit/test_@0@.c'.format(name),
      dependencies: [sweep, cmocka]))
  endforeach
  executable('show_plan', 'unit/show_plan.c', dependencies: sweep)
endif
subdir('fuzz')
