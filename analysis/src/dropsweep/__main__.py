"""`python -m dropsweep` is dropsweep-plot, for a package that is on the path but not installed."""

import sys

from ._cli import main

sys.exit(main())
