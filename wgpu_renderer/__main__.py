import sys

from .hosts.own_modules import separate_own_modules

separate_own_modules()  # `python -m` lets the current folder's files hide those that we import

from .cli import main  # noqa: E402

sys.exit(main())
