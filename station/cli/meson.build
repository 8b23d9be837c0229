command_list = ''
foreach file : run_command(ls, 'cmd_*.c', check: true).stdout().split()
  command_list += ' X(@0@)'.format(file.substring(4, -2))
endforeach
configure_file(output: 'command_list.h', configuration: {'QC_COMMANDS(X)': command_list})
cli_sources = run_command(ls, '*.c', check: true).stdout().split()
cli_files = files(cli_sources)
