# Finds what the program needs beyond the solver, as the dependencies `mpi` and `hdf5`.
# Whatever a module or Spack has put in the environment comes before the system's packages.

if cc.has_function('MPI_Init', prefix: '#include <mpi.h>')
  mpi = declare_dependency() # CC is a wrapper, such as mpicc or Cray's cc
else
  mpi = dependency('mpi', language: 'c', method: 'config-tool', required: false)
  if not mpi.found()
    mpi = dependency('ompi-c', 'mpich', required: false)
  endif
  if not mpi.found()
    error('MPI was not found. Install libopenmpi-dev (Debian, Ubuntu) or load an MPI module. ' +
          '-Dprogram=false builds the solver library alone.')
  endif
  mpi = mpi.as_system()
endif

# A candidate is an installation prefix or a pkg-config name. dependency('hdf5') will not do: it
# settles for a serial library.
if get_option('hdf5_root') != ''
  candidates = [meson.project_source_root() / get_option('hdf5_root')]
else
  candidates = ['hdf5', 'hdf5-openmpi', 'hdf5-mpich', 'hdf5_parallel']
  h5pcc = find_program('h5pcc', required: false)
  if h5pcc.found()
    candidates = [fs.parent(fs.parent(h5pcc.full_path()))] + candidates
  endif
endif

pkg_config = find_program('pkg-config', 'pkgconf')
hdf5 = dependency('', required: false)
rejected = ''
foreach candidate : candidates
  if fs.is_absolute(candidate)
    if not fs.exists(candidate / 'include/hdf5.h')
      continue
    endif
    cflags = ['-I' + candidate / 'include']
    libs = ['-L' + candidate / 'lib64', '-L' + candidate / 'lib', '-lhdf5']
  elif run_command(pkg_config, '--exists', candidate, check: false).returncode() == 0
    cflags = run_command(pkg_config, '--cflags', candidate, check: true).stdout().split()
    libs = run_command(pkg_config, '--libs', candidate, check: true).stdout().split()
  else
    continue
  endif

  # The installed program must find the same library when no module is loaded.
  rpaths = []
  foreach flag : libs
    if flag.startswith('-L') and fs.is_dir(flag.substring(2))
      rpaths += '-Wl,-rpath,' + flag.substring(2)
    endif
  endforeach
  core = declare_dependency(compile_args: cflags, link_args: libs + rpaths, dependencies: mpi)
  both = declare_dependency(compile_args: cflags, link_args: ['-lhdf5_hl'] + libs + rpaths,
                            dependencies: mpi)

  if not cc.has_header_symbol('hdf5.h', 'H5_HAVE_PARALLEL', dependencies: core)
    rejected += '  @0@ is a serial HDF5.\n'.format(candidate)
  elif not cc.has_function('H5Pset_fapl_mpio', prefix: '#include <hdf5.h>', dependencies: core)
    rejected += '  @0@ does not link with this MPI.\n'.format(candidate)
  elif not cc.has_function('H5DSset_scale', prefix: '#include <hdf5.h>\n#include <hdf5_hl.h>',
                           dependencies: both)
    rejected += '  @0@ lacks the high-level library.\n'.format(candidate)
  else
    hdf5 = both
    summary('Parallel HDF5', candidate)
    break
  endif
endforeach

if not hdf5.found()
  error('No parallel HDF5 was found.\n' + rejected +
        'Install libhdf5-openmpi-dev (Debian, Ubuntu), load a parallel HDF5 module, or run\n' +
        '`spack install hdf5+mpi+hl`. -Dhdf5_root=PREFIX names an installation.')
endif
