#!/bin/sh
here=${0%/*}
for python in python3.13 python3.12 python3.11 python3.14 python3; do
    "$python" "$here/bootstrap.py" check >/dev/null 2>&1 && exec "$python" "$here/bootstrap.py" "$@"
done
echo "alb-xl needs Python 3.13, and found none that it can use. Install it from python.org, then run this again."
python3 "$here/bootstrap.py" check 2>&1 | grep '^This' 2>/dev/null
exit 1
