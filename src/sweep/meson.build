sweep_sources = files(
  'fault.c', 'number.c', 'plan.c', 'plan_finish.c', 'plan_match.c', 'sobol.c', 'utf8.c')
sweep_library = static_library('sweep', sweep_sources, dependencies: solver)
sweep = declare_dependency(link_with: sweep_library, dependencies: solver)
