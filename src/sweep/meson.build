sweep_sources = files(
  'case_table.c', 'columns.c', 'draft.c', 'fault.c', 'flag_values.c', 'items.c', 'keys.c',
  'number.c', 'place.c', 'plan.c', 'plan_finish.c', 'plan_match.c', 'read.c', 'row.c',
  'sobol.c', 'sweep_file.c', 'table.c', 'table_header.c', 'text.c', 'units.c', 'utf8.c',
  'values.c', 'word.c')
sweep_library = static_library('sweep', sweep_sources, dependencies: solver)
sweep = declare_dependency(link_with: sweep_library, dependencies: solver)
