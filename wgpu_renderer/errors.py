"""The errors that this package raises on purpose. Each message is complete without a traceback."""


class RendererError(Exception):
    """The base of every error of ours."""


class InputError(RendererError, ValueError):
    """A file or an argument is wrong. The message names it, the place and the cause."""


class LimitError(InputError):
    """The input is past one of the limits in `wgpu_renderer.limits`."""


class DeviceError(RendererError, RuntimeError):
    """There is no graphics adapter or display, or it cannot be used from here."""


class UnsupportedError(RendererError, NotImplementedError):
    """A call or a toolkit is outside what this package implements."""


class RendererWarning(UserWarning):
    """Something was missing or ignored, and the picture was made without it."""
