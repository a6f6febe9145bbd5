core_sources += files(
  'array.c',
  'base64.c',
  'buffer.c',
  'error.c',
  'ini_file.c',
  'json.c',
  'markup.c',
  'os/file.c',
  'os/interruption.c',
  'os/parallel.c',
  'os/posix/system.c',
  'saved_text.c',
  'sink.c',
  'spelling.c',
  'utf8.c',
  'version.c',
)

# What only the program needs. A release for Windows takes os/windows/ in place of os/posix/.
process_sources = files(
  'os/posix/child.c',
  'os/posix/console.c',
  'os/posix/device.c',
  'os/posix/lock.c',
  'os/posix/process.c',
  'os/posix/socket.c',
)
