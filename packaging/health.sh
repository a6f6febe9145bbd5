#!/bin/sh
# The container's health check: asks the API, wherever serve.sh has put it.
set -eu

address=${PLATEN_HTTP:-127.0.0.1:9180}
case $address in
off) exit 0 ;; # A connection to the printer's own port would take a turn from the tills.
0.0.0.0*) address=127.0.0.1${address#0.0.0.0} ;;
'[::]'*) address="[::1]${address#????}" ;;
:*) address=127.0.0.1$address ;;
*[!0-9]*) ;;
*) address=127.0.0.1:$address ;;
esac
case $address in
*] | *[!0-9]) address=$address:9180 ;;
*:*) ;;
*) address=$address:9180 ;;
esac
platen ctl --url "http://$address" >/dev/null || exit 1
