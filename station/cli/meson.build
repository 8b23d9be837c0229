cli_files = files(
  'cli.c', 'flags.c', 'main.c', 'operator_prompt.c', 'printing.c', 'request_flags.c', 'terminal.c',
  'terminal_questions.c', 'commands/lots/cmd_lot_import.c', 'commands/lots/cmd_lot_lists.c',
  'commands/lots/cmd_lot_open.c', 'views/glass_view.c', 'views/lot_view.c', 'views/picture_verdict.c',
  'views/plant_view.c',
  'views/record_table.c', 'views/result_view.c', 'views/table.c', 'views/datasheet_view.c',
)

# In the order of --help.
commands = [
  'records/backup', 'bench/camera', 'bench/compare', 'lots/cosmetic', 'lots/demo', 'bench/doctor',
  'bench/endurance', 'bench/golden', 'bench/grr', 'records/held', 'bench/inspect',
  'bench/instruments', 'lots/lot', 'records/merge', 'bench/meters', 'bench/modules', 'lots/ncr',
  'lots/offline', 'records/outbox', 'bench/patterns', 'lots/plan', 'records/plant', 'lots/print',
  'bench/propose', 'bench/recipe',
  'records/report', 'lots/run', 'lots/scan', 'lots/scorecard', 'bench/sockets', 'records/stats',
  'lots/supplier', 'bench/support', 'lots/switching', 'records/sync', 'bench/test', 'records/trace',
  'records/user', 'records/verify', 'lots/void',
]
command_list = ''
foreach command : commands
  place = command.split('/')
  cli_files += files('commands/@0@/cmd_@1@.c'.format(place[0], place[1]))
  command_list += ' X(@0@)'.format(place[1])
endforeach
configure_file(output: 'command_list.h', configuration: {'QC_COMMANDS(X)': command_list})
