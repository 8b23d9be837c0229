shipped_data = gnome.compile_resources('data', 'data.gresource.xml', c_name: 'qc_data')[0]
