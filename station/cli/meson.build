cli_files = files(
  'cli.c', 'flags.c', 'main.c', 'operator_prompt.c', 'printing.c', 'request_flags.c', 'terminal.c',
  'terminal_questions.c', 'commands/cmd_lot_import.c', 'commands/cmd_lot_lists.c',
  'commands/cmd_lot_open.c', 'views/glass_view.c', 'views/lot_view.c', 'views/picture_verdict.c',
  'views/record_table.c', 'views/result_view.c', 'views/table.c', 'views/datasheet_view.c',
)

commands = [
  'backup', 'camera', 'compare', 'cosmetic', 'demo', 'doctor', 'endurance', 'golden', 'grr', 'held',
  'inspect', 'instruments', 'lot', 'merge', 'meters', 'modules', 'ncr', 'outbox', 'patterns',
  'plan', 'print', 'propose', 'recipe', 'report', 'run', 'scan', 'scorecard', 'sockets', 'stats',
  'supplier', 'support', 'switching', 'sync', 'test', 'trace', 'user', 'verify', 'void',
]
command_list = ''
foreach name : commands
  cli_files += files('commands/cmd_@0@.c'.format(name))
  command_list += ' X(@0@)'.format(name)
endforeach
configure_file(output: 'command_list.h', configuration: {'QC_COMMANDS(X)': command_list})
