own += proton
if proton.found()
  sources += files(
    'connection.c', 'message.c', 'outcome.c', 'publisher.c', 'request.c', 'tcp.c',
  )
else
  sources += files('absent.c')
endif
