#!/bin/sh
# Runs a virtual printer as a service, for the systemd unit and the container. Its arguments go to
# platen serve, which also reads PLATEN_TOKEN.
set -eu

data=${STATE_DIRECTORY:-/var/lib/platen}
exec platen serve \
    --profile "${PLATEN_PROFILE:-default}" \
    --listen "${PLATEN_LISTEN:-127.0.0.1:9100}" \
    --http "${PLATEN_HTTP:-127.0.0.1:9180}" \
    --out "$data/receipts" \
    --state "$data/state" \
    "$@"
