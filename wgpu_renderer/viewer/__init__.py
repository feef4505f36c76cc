"""The viewer, in a window or a notebook; start at opening.py. It may import `scene`, `window` and `explain`."""
