PYTHON ?= python3

.PHONY: run test test-slow lint wheels

run test test-slow lint wheels:
	$(PYTHON) dev.py $@ $(ARGS)
