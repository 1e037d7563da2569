"""All exercises by name."""

from typing import Any

from wclique._base.parameters import Option
from wclique.course.exercise import Feedback
from wclique.course.exercises import at_scale, bounds_and_models, building_otclique
from wclique.course.runner import run_exercise

EXERCISES = building_otclique.EXERCISES | bounds_and_models.EXERCISES | at_scale.EXERCISES


def check(exercise: str, answer: Any) -> Feedback:
    """Check a learner's function for one of the lessons' exercises.

    A wrong answer gets the smallest counterexample that the checker can find, drawn and explained. It never
    raises for a mistake in the answer, so "Run all" works with the exercises unsolved.
    """
    name = Option("exercise", str, "", choices=tuple(EXERCISES)).check(exercise)
    return run_exercise(name, EXERCISES[name], answer)
