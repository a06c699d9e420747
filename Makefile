.PHONY: run test

# `make run PYTHON=python3.12` chooses the Python.
LAUNCH := $(if $(PYTHON),$(PYTHON) launch.py,sh Sortplan.command)

run:
	$(LAUNCH)

# `make test ARGS=--quick` gives pytest its arguments.
test:
	$(LAUNCH) --test $(ARGS)
