#!/bin/sh
# Starts Sortplan on macOS and Linux. On a Mac, double-click it.
launcher="$(dirname "$0")/launch.py"
for python in python3 python3.13 python3.12 python3.11 python3.14; do
  if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
    exec "$python" "$launcher" "$@"
  fi
done
echo "Problem: Sortplan needs Python 3.11 or later. Install it from python.org, and start Sortplan again." >&2
exit 1
