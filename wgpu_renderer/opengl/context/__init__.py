"""The context, how commands are published, and queries. It may import `base` and `recording`."""
