#!/bin/sh
for python in python3 python3.14 python3.13 python3.12 python3.11; do
    "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null &&
        exec "$python" "$(dirname "$0")/bootstrap.py" "$@"
done
echo "alb-xl needs Python 3.11 or later. Install it from python.org, then run this again."
exit 1
