import json

import pytest

from augviz.lessons.course import course, tour_file
from augviz.model import InputError

LESSON = {"instance": "sample:triangle", "stages": ["Input"]}


def opened(*lessons, **more):
    return course(
        json.dumps({"augviz_lessons": 1, "lessons": lessons, **more}).encode()
    )[1]


def warnings_in(story):
    return " ".join(
        step["text"] for step in story["steps"] if step["text"].startswith("Warning.")
    )


def test_misspelt_keys_are_named_with_their_place_and_the_file_still_opens():
    slide = {"txet": "Look", "links": [{"from": "A", "to": "E", "lable": "f"}]}
    faulty = LESSON | {"Intro": "Hello", "slides": [slide], "questions": "false"}
    first, second, third = opened(
        LESSON, faulty, LESSON | {"_note": "mine"}, titel="Week 7"
    )
    assert "see the start of lesson 2." in first["steps"][0]["text"]
    for story, place, key, nearest in [
        (first, "Top of the file", "titel", "title"),
        (second, "Lesson 2", "Intro", "intro"),
        (second, "Lesson 2, slide 1", "txet", "text"),
        (second, "Lesson 2, slide 1, link 1", "lable", "label"),
    ]:
        told = (
            f"{place}: the key “{key}” is unknown, and is ignored. The nearest known"
            f' key is "{nearest}".'
        )
        assert told in warnings_in(story)
    assert '"questions" is ignored' in warnings_in(second)
    assert first["steps"][1:] == third["steps"]


def test_an_error_names_the_misspelt_key_behind_it():
    with pytest.raises(InputError, match=r'^Lesson 1: .*“instanse”.*"instance"'):
        opened({"instanse": "sample:triangle"})
    with pytest.raises(InputError, match=r'“lesons”.*"lessons"'):
        opened(lesons=[LESSON])


@pytest.mark.slow
def test_the_tour_has_no_warning_and_no_question_before_a_first_step():
    for story in course(tour_file())[1]:
        assert not warnings_in(story) and "question" not in story["steps"][0]


def with_link(**link):
    return LESSON | {"slides": [{}, {"links": [link]}]}


@pytest.mark.parametrize(
    ("lesson", "told"),
    [
        ({"title": "Trees"}, 'The key "instance" is missing'),
        ({"instance": None}, '"instance" must be .* not “null”'),
        ({"instance": ["sample:tour"]}, '"instance" must be'),
        ({"instance": "sample:none"}, '"instance": '),
        (LESSON | {"title": 7}, '"title" must be text, not “7”'),
        (LESSON | {"stages": "Input"}, '"stages" must be a list, not the text'),
        (LESSON | {"stages": [1]}, '"stages": The stage must be'),
        (LESSON | {"stretch": ["many"]}, '"stretch": The size'),
        (LESSON | {"slides": [{"lit": [None]}]}, 'Slide 1: "lit" must name a node'),
        (LESSON | {"slides": [{"focus": ["Z"]}]}, 'Slide 1: "focus": There is no node'),
        (with_link(**{"from": "A"}), 'Slide 2: Link 1: The key "to" is missing'),
        (with_link(to="A"), 'Slide 2: Link 1: The key "from" is missing'),
        (with_link(**{"from": "A", "to": ["E"]}), 'Slide 2: Link 1: "to" must name'),
        (with_link(**{"from": "A", "to": "E", "look": 1}), '.*Link 1: The "look" must'),
    ],
)
def test_a_missing_or_mistyped_key_is_named_with_its_place(lesson, told):
    with pytest.raises(InputError, match=f"^Lesson 1: {told}"):
        opened(lesson)
