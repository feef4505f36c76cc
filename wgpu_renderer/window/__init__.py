"""Native windows, and getting pictures into them, for `viewer` and `hosts`. It may import `gpu`."""
