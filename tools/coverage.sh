#!/usr/bin/env bash
# The body of ./dev coverage.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=tools/setup.sh
. tools/setup.sh

folder=build-coverage
configure $folder -Dtests=enabled -Dbuildtype=debug -Db_coverage=true
meson compile -C $folder
find $folder -name '*.gcda' -delete

# A failed test is reported at the end: the figures are worth having all the same.
status=0
meson test -C $folder --print-errorlogs || status=1
# The counters' own allocations and files would take the failures that are meant for Platen.
PLATEN=$PWD/$folder/platen run_pytest tests/cli --ignore-glob '*failures.py' || status=1

tools='(build[^/]*|examples|fonts/baker|packaging|tests|tools)/'
mkdir -p $folder/report
gcovr --root . $folder -j "$(nproc)" --exclude "$tools" \
    --gcov-ignore-parse-errors --csv $folder/report/files.csv \
    --html-details $folder/report/index.html

awk -F, 'NR > 1 {
        sub("/.*", "/", $1)
        lines[$1] += $2; covered[$1] += $3
        lines["total"] += $2; covered["total"] += $3
    }
    END {
        for (name in lines) {
            if (lines[name] > 0) {
                printf "%-10s %5.1f%% of %5d lines\n", name, 100 * covered[name] / lines[name],
                    lines[name]
            }
        }
    }' $folder/report/files.csv | sort
echo "Each line is in $folder/report/index.html"
exit $status
