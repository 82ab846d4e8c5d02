"""Read and draw the results of dropsweep."""

from . import plot
from ._errors import errors
from ._reader import ResultsError, open

__all__ = ["ResultsError", "errors", "open", "plot"]
