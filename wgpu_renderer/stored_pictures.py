"""Names that `testing` and the pytest plugin share. The plugin loads in every pytest run, so this stays light."""

import re
import zlib

UPDATE_VARIABLE = "WGPU_RENDERER_UPDATE_PICTURES"
FAILURES_FOLDER = "picture-failures"

_LONGEST_STEM = 100


def file_stem(test_name: str) -> str:
    """A name that any file system takes. A checksum keeps apart what replaced characters or letter case would not."""
    plain = re.sub(r"[^A-Za-z0-9_.\[\]-]", "_", test_name)[:_LONGEST_STEM]
    parameters = test_name.partition("[")[2]
    if plain == test_name and parameters == parameters.lower():
        return plain
    return f"{plain}-{zlib.crc32(test_name.encode(errors='replace')):08x}"
