"""The files of a set of exercises, and the folder or zip file that holds them.

Whatever is in `students/` holds no answer, so that folder can be handed out whole.
"""

import csv
import io
import zipfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from urllib.parse import urlsplit

from augviz.export.exercises.pictures import network_figure
from augviz.export.exercises.solution import worked_solution
from augviz.export.homework import task_page
from augviz.export.markup import rendered
from augviz.formats import to_fragment, to_json
from augviz.formats.share import TASK_ENDING
from augviz.lessons.exercises.search import Task
from augviz.model import NO_LIMIT, Clock, InputError, quoted
from augviz.story.builder import StoryBuilder
from augviz.story.game import demand, game
from augviz.story.steps.input import build_input

Files = dict[str, bytes]  # by their paths within the folder

# They list every task, and so change when a set grows.
KEY, SOLUTIONS = "key.csv", "solutions/all.html"
SHEETS, LINKS = "students/all-sheets.html", "students/links.csv"


def app_address(address: str) -> str:
    """Return an address without what a browser has added after its path."""
    try:
        parts = urlsplit(str(address).strip())
    except ValueError:
        parts = urlsplit("")
    if parts.scheme not in ("http", "https") or not parts.netloc:
        raise InputError(
            "The app's address must be like https://example.org/augviz/, not"
            f" {quoted(address)}."
        )
    return f"{parts.scheme}://{parts.netloc}{parts.path or '/'}"


def homework_link(task: Task, address: str) -> str:
    return f"{address}#{to_fragment(task.instance)}{TASK_ENDING}"


def exercise_files(
    tasks: Sequence[Task], address: str, clock: Clock = NO_LIMIT
) -> Files:
    files = {}
    for number, task in enumerate(tasks, start=1):
        clock.begin(f"Drawing task {number} of {len(tasks)}")
        clock.check()
        page = _page(task)
        for ending, text in ((".json", to_json(task.instance)), (".html", page)):
            name = task.name + ending
            files[name] = files[f"students/{name}"] = text.encode()
        files[f"students/{task.name}-sheet.html"] = _sheets([task]).encode()
        files[f"solutions/{task.name}-solution.html"] = _solutions([task]).encode()
    return files | _lists(tasks, address)


def zipped(files: Files) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in sorted(files.items()):
            entry = zipfile.ZipInfo(name)  # undated, as the files are
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED, compresslevel=1)
    return content.getvalue()


def save_exercises(tasks: Sequence[Task], address: str, folder: Path) -> None:
    """Write a set into a folder that holds nothing else but its own first tasks."""
    files = exercise_files(tasks, address)
    try:
        _refuse_to_mix(tasks, address, files, folder)
        for name, data in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(data)
    except OSError as error:
        raise InputError(f"Cannot write to {folder} ({error.strerror}).") from None


def _refuse_to_mix(
    tasks: Sequence[Task], address: str, files: Files, folder: Path
) -> None:
    earlier = [task for task in tasks if (folder / f"{task.name}.json").exists()]
    shorter = _lists(earlier, address) if earlier else {}
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder).as_posix()
        if path.is_dir() or path.name.startswith("."):  # such as .DS_Store
            continue
        if name not in files or path.read_bytes() not in (
            files[name],
            shorter.get(name),
        ):
            raise InputError(
                f"The folder {folder} holds {quoted(name)}, which is not of this set or"
                " has been changed. Nothing was written. Choose a new or empty folder."
            )


def _page(task: Task) -> str:
    """The sheet asks for the tree or cactus, so the game must do without it."""
    builder = StoryBuilder(task.run)
    build_input(builder, task.trace.structure.node_of)
    playable = game(builder)
    assert playable is not None
    builder.story["game"] = playable | {"demand": demand(task.run)}
    return task_page(task.run, builder.finished())


def _lists(tasks: Sequence[Task], address: str) -> Files:
    key = [(task.name, task.run.result.cost, _answer(task)) for task in tasks]
    links = [(task.name, homework_link(task, address)) for task in tasks]
    texts = {
        KEY: _csv([("task", "cost", "links"), *key]),
        LINKS: _csv([("task", "link"), *links]),
        SHEETS: _sheets(tasks),
        SOLUTIONS: _solutions(tasks),
    }
    return {name: text.encode() for name, text in texts.items()}


def _answer(task: Task) -> str:
    """In ASCII, which every spreadsheet reads alike."""
    return " ".join(f"{link.source}-{link.target}" for link in task.run.result.links)


def _csv(rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def _sheets(tasks: Sequence[Task]) -> str:
    pages = [(task, network_figure(task, chosen=())) for task in tasks]
    return rendered("exercise_sheets.html", pages=pages)


def _solutions(tasks: Sequence[Task]) -> str:
    return rendered("exercise_solutions.html", pages=list(map(worked_solution, tasks)))
