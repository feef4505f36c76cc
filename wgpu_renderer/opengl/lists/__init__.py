"""Display lists. It may import `fragments` and below."""
