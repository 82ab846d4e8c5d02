track_library = static_library('track', 'parabola.c', 'rebound.c', 'track.c', dependencies: sweep)
track = declare_dependency(link_with: track_library, dependencies: sweep)
