# Not the whole of libevent: each library that is linked slows the start of every subcommand.
event = [dependency('libevent_core'), dependency('libevent_extra')]

served_files = files(
  'openapi.json',
)
subdir('web')

endpoint_sources = files(
  'address.c',
  'api_jobs.c',
  'api_printer.c',
  'api_receipts.c',
  'archive.c',
  'body.c',
  'child.c',
  'client.c',
  'clock.c',
  'delivery.c',
  'embedded.c',
  'events.c',
  'folder.c',
  'folder_store.c',
  'guard.c',
  'http.c',
  'inspection.c',
  'json.c',
  'line.c',
  'log.c',
  'memory_store.c',
  'page.c',
  'polls.c',
  'printer_state.c',
  'pty.c',
  'query.c',
  'request.c',
  'routes.c',
  'sender.c',
  'server.c',
  'spooler.c',
  'store.c',
  'summary.c',
  'tcp.c',
  'turn.c',
  'visitors.c',
  'worker.c',
)
endpoint_sources += custom_target('served-files',
  input: served_files,
  output: 'served_files.c',
  command: [embed, '@OUTPUT@', 'served_file_at', '@INPUT@'])

endpoint = declare_dependency(
  link_with: static_library('platen-endpoint', endpoint_sources, dependencies: [core, event]),
  dependencies: [core, event])
