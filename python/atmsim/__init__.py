"""Drive the atmsim program, and read its results as pandas frames.

A keyword is a flag of the program, with underscores for dashes: `atmsim run --help`
lists them. The Gymnasium environment is in `atmsim.gym`.
"""

from ._folders import Batch, Comparison, Folder, Run, Study, load
from ._jobs import compare, run, study
from ._program import AtmsimError, AtmsimWarning
from ._stepping import Aircraft, Clearance, Conflict, Day, Refusal, Spoken, State, step

__all__ = [
    "Aircraft",
    "AtmsimError",
    "AtmsimWarning",
    "Batch",
    "Clearance",
    "Comparison",
    "Conflict",
    "Day",
    "Folder",
    "Refusal",
    "Run",
    "Spoken",
    "State",
    "Study",
    "compare",
    "load",
    "run",
    "step",
    "study",
]
