import json
import os
import pickle
from dataclasses import replace

import pytest

import augviz
from augviz.app.workers import stored_stories, tasks
from augviz.model import Clock

SOURCE = "sample:triangle"


@pytest.fixture(autouse=True)
def folder(monkeypatch, tmp_path):
    monkeypatch.setenv("AUGVIZ_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache" / "stories"


@pytest.fixture
def drawings(monkeypatch):
    """The runs whose story was drawn, not read."""
    drawn, build = [], tasks.build_story
    monkeypatch.setattr(tasks, "build_story", lambda r: drawn.append(r) or build(r))
    return drawn


def solved(source=SOURCE, instance=None, seconds=None, **options):
    instance = instance or augviz.load(source, **options)
    return [*tasks.answer_then_story(instance, "auto", False, Clock(seconds), source)][
        -1
    ]


def entries(folder):
    """Beside them is a tiny file with their number."""
    return [path for path in folder.glob("*") if path.stat().st_size > 100]


@pytest.mark.parametrize(
    ("source", "options"), [(SOURCE, {}), ("topohub:topozoo/Abilene", {"k": 3})]
)
def test_a_built_in_story_is_drawn_once(source, options, drawings, folder):
    cold, warm = solved(source, **options), solved(source, **options)
    assert len(drawings) == len(entries(folder)) == 1
    assert (warm.stories, warm.proof.stage) == (cold.stories, cold.proof.stage)
    assert warm.proof.file and folder.stat().st_mode & 0o077 == 0


def test_another_question_or_other_code_is_drawn_anew(drawings, monkeypatch):
    solved()
    solved(p=1)
    monkeypatch.setattr(stored_stories, "CODE_DIGEST", "of other code")
    solved()
    assert len(drawings) == 3


def test_code_that_changed_while_it_ran_stores_nothing(monkeypatch, tmp_path, folder):
    monkeypatch.setattr(stored_stories, "PACKAGE", tmp_path)
    (module := tmp_path / "words.py").write_text("old")
    monkeypatch.setattr(stored_stories, "CODE_DIGEST", stored_stories._code_digest())
    module.write_text("new")
    solved()
    assert not folder.exists()


def test_nothing_of_a_user_and_no_stopped_solve_goes_to_disk(folder):
    sample = augviz.load(SOURCE)
    for own in (
        replace(sample, name="Our secret network"),
        replace(sample, labels=("Secret", *sample.labels[1:])),
        replace(sample, notes=("Ask Jo",)),
        replace(sample, pinned=(0,)),
        replace(sample, max_cost=1_000),
        augviz.load("sample:islands"),
    ):
        assert solved(instance=own).stories
    for source in ("", "file", "link", "sample:none", "topohub:../none"):
        assert solved(source, sample).stories
    solved(seconds=0)
    assert not folder.exists()


class Trap:
    def __reduce__(self):
        return pytest.fail, ("a pickle was loaded",)


def test_a_damaged_entry_is_drawn_and_stored_again(drawings, folder):
    good = solved().stories
    (entry,) = entries(folder)
    whole = entry.read_bytes()
    flipped = whole[:200] + bytes([whole[200] ^ 1]) + whole[201:]
    for damaged in (b"", whole[:200], flipped, bytes(4) + pickle.dumps(Trap())):
        for path in folder.iterdir():
            path.write_bytes(damaged)
        assert solved().stories == good
    assert solved().stories == good and len(drawings) == 5


def test_a_disk_that_takes_nothing_breaks_nothing(folder, monkeypatch):
    folder.parent.write_text("a file is in the way")
    assert json.loads(solved().stories)
    folder.parent.unlink()

    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(os, "replace", refuse)
    assert solved().proof.file


def test_the_oldest_and_the_unfinished_go(folder, monkeypatch):
    monkeypatch.setattr(stored_stories, "MOST_STORIES", 2)
    folder.mkdir(parents=True)
    (unfinished := folder / "half.__wz_cache").touch()
    os.utime(unfinished, (0, 0))
    for age, key in enumerate("abc"):
        monkeypatch.setattr(stored_stories, "KEPT_SECONDS", 1_000 * (age + 1))
        stored_stories.store_stories(key, key)
    assert list(map(stored_stories.stored_stories, "abc")) == [None, "b", "c"]
    assert not unfinished.exists()
