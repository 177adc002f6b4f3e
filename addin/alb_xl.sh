#!/bin/sh
# Runs one button on a Mac. Only a failure is shown: what libraries print goes to the log.
logs="$HOME/Library/Logs/alb-xl"
mkdir -p "$logs"
@PYTHON@ -P -c "import alb_xl.excel.buttons as buttons; buttons.$1()" >"$logs/last-click.log" 2>&1 && exit
osascript -e 'on run details' -e activate \
    -e 'display alert "alb-xl could not start Python. Close Excel, and run the alb-xl installer again." message (item 1 of details) as critical' \
    -e 'end run' "Details: $(tail -n 2 "$logs/last-click.log")"
