foreach file : run_command(ls, 'bench_*.c', check: true).stdout().split()
  executable(fs.stem(file), file, dependencies: core, link_with: support)
endforeach
