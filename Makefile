BIN := .venv/bin

.PHONY: demo test test-slow test-slurm bench validate lint docs reference setup-demo setup-test setup-slurm

demo: setup-demo
	$(BIN)/narrows run cases/demo.yaml

test: setup-test
	$(BIN)/pytest --numprocesses 2 --dist loadgroup

test-slow: setup-test
	$(BIN)/pytest -m slow

test-slurm: setup-slurm
	bash scripts/with_slurm.sh $(BIN)/pytest -m slurm

bench: setup-demo
	$(BIN)/python benchmarks/sweep.py

validate: setup-demo
	$(BIN)/python scripts/validate.py

lint: setup-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: setup-test
	$(BIN)/mkdocs build

setup-demo setup-test setup-slurm: setup-%:
	@bash scripts/setup.sh $*

reference: setup-test
	$(BIN)/python scripts/write_reference.py
	$(BIN)/python scripts/record_interface.py
