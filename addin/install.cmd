@echo off
set "FOUND="
for %%P in ("py -3" python) do if not defined FOUND %%~P -c "import sys; sys.exit(sys.version_info < (3, 11))" >nul 2>&1 && set "FOUND=%%~P"
if defined FOUND %FOUND% "%~dp0bootstrap.py" %*
if not defined FOUND echo alb-xl needs Python 3.11 or later. Install it from python.org, then run this again.
pause
