"""Passes beside the plain one: compute, reading back, and what WebGPU lacks.

It may import `gpu`, but not `transparency`, `routes.py` or `execution.py`.
"""
