# ./dev release linux-x64
# PLATEN_TOKEN=$(openssl rand -hex 16) docker compose -f examples/compose.yaml up
# Other services print to printer:9100, and reach the API at http://printer:9180.
services:
  printer:
    build: ..
    environment:
      PLATEN_PROFILE: default
      PLATEN_TOKEN: ${PLATEN_TOKEN:?set PLATEN_TOKEN to a secret for the HTTP API}
    ports:
      - 127.0.0.1:9100:9100
      - 127.0.0.1:9180:9180
    volumes:
      - receipts:/var/lib/platen
volumes:
  receipts:
