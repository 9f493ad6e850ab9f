"""Shows how far a long command has got."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress_bar(what: str, total: int | None, *, prints_results: bool) -> Iterator[Callable[[int], object]]:
    """Gives the function that advances the bar. It shows on a terminal, unless the results scroll by there."""
    results_scroll_by = prints_results and sys.stdout.isatty()
    if results_scroll_by or not sys.stderr.isatty():
        yield _advance_nothing
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(what, total=total)
        yield lambda done: bar.advance(task, done)


def _advance_nothing(done: int) -> None:
    pass
