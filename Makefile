# `make picture` and `make test` each do all of their own set-up. PYTHON is the interpreter that makes .venv.
PYTHON ?= python3
SCENE ?= teapots
BIN := .venv/bin

# Debian's names. The tests compare with PyOpenGL on Mesa, and drive windows on a virtual screen.
DRIVER_PACKAGES := mesa-vulkan-drivers
TEST_PACKAGES := $(DRIVER_PACKAGES) libegl1 libgl1 libgl1-mesa-dri libglu1-mesa freeglut3-dev \
	xvfb xauth xdotool x11-utils gcc libc6-dev git
VENV_PACKAGE = $(shell $(PYTHON) -c "import ensurepip" 2>/dev/null || echo python3-venv)
HEADERS_PACKAGE = $(shell $(PYTHON) -c 'import sysconfig; open(sysconfig.get_path("include") + "/Python.h")' 2>/dev/null \
	|| echo python3-dev)

PYTEST := $(BIN)/pytest -q -n 2

.PHONY: picture test recorder test-numpy-1 piglit lint format driver-packages test-packages
.NOTPARALLEL:

picture: driver-packages .venv/installed
	$(BIN)/wgpu-renderer render "$(SCENE)" -o out.png

# The second run is also the one in pure Python, so it takes in the tests of GL calls that do not draw.
test: test-packages lint recorder test-numpy-1
ifeq ($(shell uname),Linux)
	WGPU_BACKEND_TYPE=Vulkan $(PYTEST)
	WGPU_BACKEND_TYPE=OpenGL WGPU_RENDERER_PURE_PYTHON=1 $(PYTEST) -m "gpu or recording"
else
	$(PYTEST)
	WGPU_RENDERER_PURE_PYTHON=1 $(PYTEST) -m recording
endif

recorder: .venv/installed-for-tests
	$(BIN)/python tools/build_recorder.py

# Many PyOpenGL programs need numpy 1, which has other rules for mixing types. It has no wheels for Python 3.13.
NUMPY_1_TESTS := tests/opengl/pyopengl/test_habits.py tests/opengl/context/test_queries.py tests/opengl/pixels \
	tests/opengl/test_pictures.py tests/opengl/test_random_calls.py tests/geometry tests/released
test-numpy-1: test-packages .venv/installed-for-tests
	@if $(BIN)/python -c 'import sys; sys.exit(sys.version_info >= (3, 13))'; then set -ex; \
		test -d .venv/numpy-1/numpy || $(BIN)/pip install --quiet --disable-pip-version-check --no-deps \
			--target .venv/numpy-1 numpy==1.26.4; \
		PYTHONPATH="$(CURDIR)/.venv/numpy-1" $(PYTEST) $(NUMPY_1_TESTS); \
	else echo "numpy 1.26 is not tested: it needs Python 3.11 or 3.12"; fi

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
	@sh tools/install_packages.sh $(TEST_PACKAGES) $(VENV_PACKAGE) $(HEADERS_PACKAGE)

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: add PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/installed-for-tests: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[test]"
	@touch $@ .venv/installed
