"""One module for each command, with a function of the same name. It may import everything but `cli.py`."""
