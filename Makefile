# `make picture` and `make test` each do all of their own set-up. PYTHON is the interpreter that makes .venv.
PYTHON ?= python3
SCENE ?= teapots
BIN := .venv/bin

# Debian's names. The tests compare with PyOpenGL on Mesa, and drive windows on a virtual screen.
DRIVER_PACKAGES := mesa-vulkan-drivers
TEST_PACKAGES := $(DRIVER_PACKAGES) libegl1 libgl1 libgl1-mesa-dri libglu1-mesa freeglut3-dev \
	xvfb xauth xdotool x11-utils gcc libc6-dev git
# For the tests of toolkits: what Qt's wheels load, wxPython, OSMesa to compare with, and a Wayland compositor.
TEST_PACKAGES += libxcb-cursor0 libxcb-icccm4 libxcb-image0 libxcb-keysyms1 libxcb-render-util0 libxcb-shape0 \
	libxcb-xinerama0 libxkbcommon-x11-0 libdbus-1-3 libfontconfig1 fonts-dejavu-core python3-wxgtk4.0 libosmesa6 weston
TK_PACKAGE = $(shell $(PYTHON) -c "import tkinter" 2>/dev/null || echo python3-tk)
VENV_PACKAGE = $(shell $(PYTHON) -c "import ensurepip" 2>/dev/null || echo python3-venv)
HEADERS_PACKAGE = $(shell $(PYTHON) -c 'import sysconfig; open(sysconfig.get_path("include") + "/Python.h")' 2>/dev/null \
	|| echo python3-dev)

PYTEST := $(BIN)/pytest -q -n 2

.PHONY: picture test recorder peer wx test-numpy-1 test-drivers piglit piglit-glsl lint format driver-packages test-packages
.NOTPARALLEL:

picture: driver-packages .venv/installed
	$(BIN)/wgpu-renderer render "$(SCENE)" -o out.png

# The second run is also the one in pure Python, so it takes in the tests of GL calls that do not draw.
test: test-packages lint recorder wx test-numpy-1
ifeq ($(shell uname),Linux)
	WGPU_BACKEND_TYPE=Vulkan $(PYTEST)
	WGPU_BACKEND_TYPE=OpenGL WGPU_RENDERER_PURE_PYTHON=1 $(PYTEST) -m "gpu or recording"
	$(BIN)/python tools/try_drivers.py --quick -n 2
else
	$(PYTEST)
	WGPU_RENDERER_PURE_PYTHON=1 $(PYTEST) -m recording
endif

recorder: .venv/installed-for-tests
	$(BIN)/python tools/build_recorder.py

# Debian's wxPython is built for Debian's Python. If .venv has another version, wx programs get an environment too.
wx: test-packages .venv/installed-for-tests
	@if /usr/bin/python3 -c 'import sys, wx; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && \
		! PYTHONPATH=/usr/lib/python3/dist-packages $(BIN)/python -c 'import wx' 2>/dev/null; then set -ex; \
		/usr/bin/python3 -m venv --without-pip --system-site-packages .venv/wx; \
		$(BIN)/pip --python .venv/wx/bin/python install --quiet --disable-pip-version-check --editable . pyopengl==3.1.10; \
	fi

# Many PyOpenGL programs need numpy 1, which has other rules for mixing types. It has no wheels for Python 3.13.
NUMPY_1_TESTS := tests/opengl/pyopengl/test_habits.py tests/opengl/context/test_queries.py tests/opengl/pixels \
	tests/opengl/test_pictures.py tests/opengl/test_random_calls.py tests/geometry tests/released \
	tests/opengl/framebuffers/test_drawing.py tests/opengl/programs/test_shader_pictures.py tests/scene/test_arrays.py
test-numpy-1: test-packages .venv/installed-for-tests
	@if $(BIN)/python -c 'import sys; sys.exit(sys.version_info >= (3, 13))'; then set -ex; \
		test -d .venv/numpy-1/numpy || $(BIN)/pip install --quiet --disable-pip-version-check --no-deps \
			--target .venv/numpy-1 numpy==1.26.4; \
		PYTHONPATH="$(CURDIR)/.venv/numpy-1" $(PYTEST) $(NUMPY_1_TESTS); \
	else echo "numpy 1.26 is not tested: it needs Python 3.11 or 3.12"; fi

# SwiftShader, a recent Mesa, a pretend GPU, and Tint: see docs/drivers.md.
test-drivers: test-packages recorder
	$(BIN)/python tools/try_drivers.py -n 2 $(DRIVERS)

piglit: driver-packages .venv/installed
	@sh tools/install_packages.sh piglit libgl-dev gcc libc6-dev
	$(BIN)/python tools/piglit/run.py $(PIGLIT)

piglit-glsl: test-packages .venv/installed-for-tests
	@sh tools/install_packages.sh piglit libgl-dev
	$(BIN)/python tools/piglit/glsl.py compile $(PIGLIT); compiled=$$?; \
		$(BIN)/python tools/piglit/glsl.py execution $(PIGLIT) && exit $$compiled

# The fastest PyOpenGL, for the benchmarks. The tests keep to the released one.
peer: test-packages | $(BIN)/pip
	$(PYTHON) -m venv .venv/peer
	.venv/peer/bin/pip install --quiet --disable-pip-version-check --requirement benchmarks/peer.txt

lint: .venv/installed-for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

format: .venv/installed-for-tests
	$(BIN)/ruff format .

driver-packages:
	@sh tools/install_packages.sh $(DRIVER_PACKAGES) $(VENV_PACKAGE)

test-packages:
	@sh tools/install_packages.sh $(TEST_PACKAGES) $(VENV_PACKAGE) $(HEADERS_PACKAGE) $(TK_PACKAGE)

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: add PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/installed-for-tests: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[test]"
	@touch $@ .venv/installed
