#!/bin/sh
# Runs one button on a Mac. Only a failure is shown: what libraries print goes to the log.
logs="$HOME/Library/Logs/alb-xl"
mkdir -p "$logs"
@PYTHON@ -P -c "import alb_xl.excel.buttons as buttons; buttons.$1()" >"$logs/last-click.log" 2>&1 && exit
cure="alb-xl could not start Python. Close Excel, and run the alb-xl installer again."
if grep -q "OSERROR: -1743" "$logs/last-click.log"; then
    cure="macOS does not let alb-xl control Excel. Open System Settings, Privacy & Security, Automation, and turn on all that is listed under Microsoft Excel."
fi
osascript -e 'on run texts' -e activate -e 'display alert (item 1 of texts) message (item 2 of texts) as critical' \
    -e 'end run' "$cure" "Details: $(tail -n 2 "$logs/last-click.log")"
