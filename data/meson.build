entries = ''
shipped = []
foreach file : run_command(ls, '*/*.ini */*.json */*.sql', check: true).stdout().split()
  entries += '<file>@0@</file>'.format(file)
  shipped += files(file)
endforeach
foreach file : run_command(ls, '../db/schema/*.sql', check: true).stdout().split()
  entries += '<file alias="schema/@0@">@1@</file>'.format(fs.name(file), file)
  shipped += files(file)
endforeach
resource_list = configure_file(input: 'data.gresource.xml.in', output: 'data.gresource.xml',
  configuration: {'entries': entries})
sources += gnome.compile_resources('data', resource_list, c_name: 'qc_data')[0]
