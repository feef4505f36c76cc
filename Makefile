# `make picture` and `make test` each do all of their own set-up. PYTHON is the interpreter that makes .venv.
PYTHON ?= python3
SCENE ?= teapots
BIN := .venv/bin

# Debian's names. The tests compare with PyOpenGL on Mesa, and drive windows on a virtual screen.
DRIVER_PACKAGES := mesa-vulkan-drivers
TEST_PACKAGES := $(DRIVER_PACKAGES) libegl1 libgl1 libgl1-mesa-dri libglu1-mesa freeglut3-dev \
	xvfb xauth xdotool x11-utils git
VENV_PACKAGE = $(shell $(PYTHON) -c "import ensurepip" 2>/dev/null || echo python3-venv)

PYTEST := $(BIN)/pytest -q -n 2

.PHONY: picture test piglit lint format driver-packages test-packages
.NOTPARALLEL:

picture: driver-packages .venv/installed
	$(BIN)/wgpu-renderer render "$(SCENE)" -o out.png

test: test-packages lint
ifeq ($(shell uname),Linux)
	WGPU_BACKEND_TYPE=Vulkan $(PYTEST)
	WGPU_BACKEND_TYPE=OpenGL $(PYTEST) -m gpu
else
	$(PYTEST)
endif

piglit: driver-packages .venv/installed
	@sh tools/install_packages.sh piglit libgl-dev gcc libc6-dev
	$(BIN)/python tools/piglit/run.py $(PIGLIT)

lint: .venv/installed-for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

format: .venv/installed-for-tests
	$(BIN)/ruff format .

driver-packages:
	@sh tools/install_packages.sh $(DRIVER_PACKAGES) $(VENV_PACKAGE)

test-packages:
	@sh tools/install_packages.sh $(TEST_PACKAGES) $(VENV_PACKAGE)

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: add PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/installed-for-tests: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[test]"
	@touch $@ .venv/installed
