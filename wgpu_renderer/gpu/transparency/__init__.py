"""Order-independent transparency, exact and weighted. It may import `gpu` and its `passes`, but not `routes.py`."""
