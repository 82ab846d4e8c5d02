sweep_library = static_library('sweep', 'fault.c', dependencies: solver)
sweep = declare_dependency(link_with: sweep_library, dependencies: solver)
