"""Find the program, run it, and pass on what it says."""

import inspect
import os
import re
import shutil
import subprocess
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


class AtmsimError(Exception):
    """What atmsim said when it failed.

    `status` is its exit status: 1 for a failure, 2 for wrong usage, and 3 for a
    run that is done, but over a limit that was set.
    """

    def __init__(self, message: str, status: int = 1) -> None:
        super().__init__(message)
        self.status = status


class AtmsimWarning(UserWarning):
    """A warning of atmsim, such as a repair that it made to a file."""


def find() -> str:
    """The program that ATMSIM_PROGRAM names, or else the wheel's own, or the one on the PATH."""
    named = os.environ.get("ATMSIM_PROGRAM")
    inside = Path(__file__).parent / "bin" / ("atmsim.exe" if os.name == "nt" else "atmsim")
    found = shutil.which(named) if named else shutil.which(str(inside)) or shutil.which("atmsim")
    if found is None:
        raise AtmsimError(
            f"ATMSIM_PROGRAM is {named}, which is no program"
            if named
            else "the atmsim program is not on the PATH: install a wheel, or name it in ATMSIM_PROGRAM"
        )
    return found


def start(arguments: list[str], stderr: int = subprocess.PIPE) -> subprocess.Popen[str]:
    return subprocess.Popen(
        [find(), *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=stderr,
        encoding="utf-8",
        errors="replace",
    )


def stop(process: subprocess.Popen[str]) -> None:
    """End the program as Ctrl-C does, so that it leaves earlier results as they were."""
    if process.returncode is None:
        # Its input stays open until it has gone: the end of the input would mean "finish the day".
        stdin, process.stdin = process.stdin, None
        process.terminate()
        process.communicate()
        if stdin:
            with suppress(BrokenPipeError):
                stdin.close()


@contextmanager
def stopped_on_error(process: subprocess.Popen[str]) -> Iterator[None]:
    """A notebook's interrupt must not leave the program running."""
    try:
        yield
    except BaseException:
        stop(process)
        raise


def call(arguments: list[str], stdin: str = "") -> str:
    """Run the program to its end, and return what it printed."""
    with start(arguments) as process, stopped_on_error(process):
        stdout, stderr = process.communicate(stdin)
    check(process.returncode, stderr)
    return stdout


def check(status: int, stderr: str) -> None:
    """Give the warnings of a program that has ended, and raise its error."""
    said, *error = re.split(r"^atmsim: ", stderr, maxsplit=1, flags=re.MULTILINE)
    warn(re.findall(r"^WARNING: (.*)", said, flags=re.MULTILINE))
    if error and status != 0:
        raise AtmsimError(re.sub(r"\nRun '.*' for usage\.$", "", error[0].rstrip()), status)
    if status != 0:
        raise AtmsimError(f"atmsim ended with status {status}\n{said}".rstrip(), status)


def warn(messages: Iterable[str]) -> None:
    """Each warning names the caller's line, and not one of this package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for message in messages:
        warnings.warn(message, AtmsimWarning, stacklevel=level)
