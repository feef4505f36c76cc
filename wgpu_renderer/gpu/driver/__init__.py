"""The device, and all that knows a driver's habits or a library's private parts. It imports nothing else of `gpu`."""
