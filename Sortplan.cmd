@echo off
rem Starts Sortplan on Windows. Double-click it.
setlocal

if not exist "%~dp0launch.py" (
    echo Problem: This file works only in Sortplan's folder. If that is a zip file, extract all of it first.
    goto failed
)

rem Each is tried, since on a new PC "python" is only a link to the Microsoft Store.
set "python=py -3"
%python% -c "import sys" >nul 2>&1 && goto found
set "python=python"
%python% -c "import sys" >nul 2>&1 && goto found
echo Problem: Sortplan needs Python 3.11 or later. Install it from python.org, and start Sortplan again.

:failed
set "code=1"
goto finish

:found
%python% "%~dp0launch.py" %*
set "code=%errorlevel%"

:finish
rem After a double-click, the window stays until the problem has been read.
if not "%code%"=="0" if "%~1"=="" pause
exit /b %code%
