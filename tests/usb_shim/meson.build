shim_files = files('devices.c', 'libusb.c', 'transfers.c')
# Only the shim's own functions are exported, so its copy of the bench cannot meet the program's.
threaded_programs += shared_library('usb_shim', 'camera_source.c', shim_files, dependencies: core,
  link_args: ['-Wl,--exclude-libs,ALL'])
