"""Read and draw the results of dropsweep."""

from ._reader import ResultsError, open

__all__ = ["ResultsError", "open"]
