"""The commands that run to their end."""

import json

from ._arguments import Arguments, PathLike, Source
from ._folders import Comparison, Run, Study
from ._program import call, warn


def run(*files: Source, out: PathLike | None = None, **settings: object) -> Run:
    """Simulate a day, as `atmsim run` does: `run("day.csv", region="france", growth=1.2)`.

    Without `out`, the folder is temporary, and goes when the result does.
    """
    arguments = Arguments(out)
    return Run(arguments.out, call(arguments.line("run", files, settings)), arguments.scratch)


def study(
    file: PathLike | None = None,
    *,
    example: str | None = None,
    out: PathLike | None = None,
    workers: int | None = None,
    no_report: bool | None = None,
    **settings: object,
) -> Study:
    """Run a study, from its file, from an example, or from keywords.

    With a file or an example, the keywords are flags of `atmsim study`. Without,
    they are the keys of a study file: `study(seeds=3, sweep={"growth": [1, 1.2]})`.
    """
    arguments = Arguments(out)
    flags: dict[str, object] = {"example": example, "workers": workers, "no_report": no_report}
    if file is None and example is None:
        document = json.dumps({"title": "Study", **settings}, default=arguments.plain, ensure_ascii=False)
        text = call(arguments.line("study", ["-"], flags), stdin=document)  # JSON is YAML too
    else:
        text = call(arguments.line("study", [] if file is None else [file], flags | settings))
    result = Study(arguments.out, text, arguments.scratch)
    warn(result.summary.get("warnings") or [])
    return result


def compare(a: PathLike, b: PathLike, *, out: PathLike | None = None, **settings: object) -> Comparison:
    """Say what differs between two runs, given as results or as folders."""
    arguments = Arguments(out)
    return Comparison(arguments.out, call(arguments.line("compare", [a, b], settings)), arguments.scratch)
