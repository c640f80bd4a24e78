"""Drive the atmsim program, and read its results as pandas frames.

A keyword is a flag of the program, with underscores for dashes: `atmsim run --help`
lists them.
"""

from ._folders import Batch, Comparison, Folder, Run, Study, load
from ._jobs import compare, run, study
from ._program import AtmsimError, AtmsimWarning

__all__ = [
    "AtmsimError",
    "AtmsimWarning",
    "Batch",
    "Comparison",
    "Folder",
    "Run",
    "Study",
    "compare",
    "load",
    "run",
    "study",
]
