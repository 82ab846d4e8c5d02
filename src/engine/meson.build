engine_library = static_library('engine',
  'clock.c', 'critical.c', 'estimate.c', 'fits.c', 'history.c', 'master.c', 'output.c',
  'progress.c', 'recorder.c', 'run.c', 'schedule.c', 'stage.c', 'stop.c', 'team.c', 'worker.c',
  dependencies: store)
engine = declare_dependency(link_with: engine_library, dependencies: store)
