"""The only importer of wgpu. It may import `geometry` and `state`.

`commands.py` says what to draw and `target.py` draws it, by the plain way in `execution.py`. `routes.py` is the seam
to `passes` and `transparency`. `driver` lies below all of them.
"""
