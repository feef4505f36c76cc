# Builds the wheels and the sdist, and tests each wheel. One wheel for a platform serves every CPython from 3.11 on.
name: wheels

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  compiled:
    name: wheel on ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, macos-15-intel, windows-latest]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      # Its settings are in pyproject.toml.
      - run: python -m pip install "cibuildwheel>=3,<4"
      - run: python -m cibuildwheel --output-dir dist
      - uses: actions/upload-artifact@v4
        with:
          name: wheel-${{ matrix.os }}
          path: dist/*.whl

  pure:
    name: sdist and pure wheel
    runs-on: ubuntu-latest
    env:
      WGPU_RENDERER_PURE_PYTHON: "1"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python -m pip install build
      - run: python -m build
      - run: python -m pip install dist/*.whl pytest hypothesis
      - run: pytest -q tests/opengl/recording/test_modelviews.py
      - uses: actions/upload-artifact@v4
        with:
          name: sdist-and-pure-wheel
          path: dist/*
