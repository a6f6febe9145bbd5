# Not the whole of libevent: each library that is linked slows the start of every subcommand.
event = [dependency('libevent_core'), dependency('libevent_extra')]

served_files = files(
  'http/openapi.json',
)
subdir('web')

server_sources = files(
  '../flags.c',
  '../golden_file.c',
  '../state_folder.c',
  'client.c',
  'common/address.c',
  'common/clock.c',
  'common/log.c',
  'common/loop.c',
  'common/parse.c',
  'common/worker.c',
  'http/api_jobs.c',
  'http/api_printer.c',
  'http/api_receipts.c',
  'http/api_server.c',
  'http/body.c',
  'http/connections.c',
  'http/embedded.c',
  'http/epos.c',
  'http/events.c',
  'http/guard.c',
  'http/http.c',
  'http/page.c',
  'http/polls.c',
  'http/query.c',
  'http/request.c',
  'http/routes.c',
  'http/service.c',
  'server.c',
  'spooler/client.c',
  'spooler/delivery.c',
  'spooler/port.c',
  'spooler/pty.c',
  'spooler/relay.c',
  'spooler/replies.c',
  'spooler/serial.c',
  'spooler/spooler.c',
  'spooler/tcp.c',
  'spooler/turn.c',
  'station.c',
  'store/archive.c',
  'store/folder.c',
  'store/folder_store.c',
  'store/ids.c',
  'store/memory_store.c',
  'store/store.c',
  'store/summary.c',
)
server_sources += process_sources
server_sources += custom_target('served-files',
  input: served_files,
  output: 'served_files.c',
  command: [embed, '@OUTPUT@', 'served_file_at', '@INPUT@'])

server = declare_dependency(
  link_with: static_library('platen-server', server_sources, dependencies: [core, event]),
  dependencies: [core, event])
