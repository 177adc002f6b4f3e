@echo off
setlocal
call :find_python
if defined FOUND goto run
if "%~1"=="remove" echo Removing alb-xl needs Python. Install it from python.org, then run this again.& goto end

echo alb-xl needs Python, and found none that it can use.
py -3 -c "" >nul 2>&1 && py -3 "%~dp0bootstrap.py" check
python -c "" >nul 2>&1 && python "%~dp0bootstrap.py" check
where winget >nul 2>&1 || goto download
choice /M "Install Python 3.13 now, for this user only"
if errorlevel 2 goto download
winget install --exact --id Python.Python.3.13 --scope user --architecture x64 --source winget
call :find_python
if defined FOUND goto run

:download
echo Install the 64-bit Python 3.13 from the page that opens, then run this again.
start "" https://www.python.org/downloads/windows/
goto end

:run
%FOUND% "%~dp0bootstrap.py" %*

:end
pause
exit /b

rem A Python that winget has just installed is not on this window's PATH yet.
:find_python
set "FOUND="
call :try py -3.13
call :try "%LOCALAPPDATA%\Programs\Python\Python313\python.exe"
for %%V in (3.12 3.11 3.14) do call :try py -%%V
call :try python
exit /b

:try
if not defined FOUND %* "%~dp0bootstrap.py" check >nul 2>&1 && set FOUND=%*
exit /b
