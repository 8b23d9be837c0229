usbip_bench = executable('usbip_bench', 'usbip/ftdi_device.c', 'usbip/usbip.c', 'usbip/usbip_bench.c',
  'usbip/uvc_controls.c', 'usbip/uvc_device.c', shim_files, dependencies: core)
alias_target('kernel', cli, usbip_bench)
