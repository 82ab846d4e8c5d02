cmocka = dependency('cmocka', required: get_option('tests'))

if get_option('program')
  executable('show_plan', 'unit/show_plan.c', dependencies: sweep)
endif
