"""Windows, and the hosts of programs that open them."""
