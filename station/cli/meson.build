cli_files = files(
  'views/datasheet_view.c',
  'cli.c', 'flags.c', 'operator_prompt.c', 'views/glass_view.c', 'views/lot_view.c',
  'main.c', 'views/picture_verdict.c', 'views/record_table.c', 'request_flags.c', 'views/result_view.c',
  'commands/cmd_lot_import.c', 'commands/cmd_lot_lists.c', 'commands/cmd_lot_open.c',
  'printing.c', 'terminal.c', 'terminal_questions.c', 'views/table.c',
)

commands = [
  'backup', 'camera', 'compare', 'cosmetic', 'demo', 'doctor', 'endurance', 'golden', 'grr',
  'held', 'inspect', 'instruments', 'lot', 'merge', 'meters', 'modules', 'ncr', 'outbox',
  'patterns', 'plan', 'print', 'recipe', 'report', 'run', 'scan', 'scorecard', 'sockets', 'stats',
  'supplier', 'support', 'switching', 'sync', 'test', 'trace', 'user', 'verify', 'void',
]
command_list = ''
foreach name : commands
  cli_files += files('commands/cmd_@0@.c'.format(name))
  command_list += ' X(@0@)'.format(name)
endforeach
configure_file(output: 'command_list.h', configuration: {'QC_COMMANDS(X)': command_list})
