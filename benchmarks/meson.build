benchmarks = [
  'bench_bridge', 'bench_cycle', 'bench_live', 'bench_optics_accuracy',
  'bench_optics_speed', 'bench_virtual',
]
foreach name : benchmarks
  executable(name, name + '.c', dependencies: core, link_with: support)
endforeach
executable('bench_database', 'bench_database.c', 'database_fill.c', dependencies: core, link_with: support)
