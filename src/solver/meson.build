solver = declare_dependency(include_directories: includes, dependencies: [gsl, libm])
