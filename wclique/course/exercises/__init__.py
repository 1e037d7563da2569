"""The lessons' rules by name, and the check that every exercise calls."""

import os
from typing import Any

from wclique._base.parameters import Option, real
from wclique.course.exercise import Exercise, Feedback
from wclique.course.exercises import at_scale, bounds_and_models, building_otclique
from wclique.course.runner import run_exercise
from wclique.errors import InputError, quoted

EXERCISES = building_otclique.EXERCISES | bounds_and_models.EXERCISES | at_scale.EXERCISES


def check(exercise: str, answer: Any, rule: Exercise | None = None, *, points: float = 1) -> Feedback:
    """Check a learner's function by a rule. The lessons' exercises have theirs already.

    A wrong answer gets the smallest counterexample that the checker can find, drawn and explained. It never
    raises for a mistake in the answer, so "Run all" works with the exercises unsolved. Only while nbgrader marks or
    validates a notebook does it raise AssertionError. `wclique grade` gives `points` for passing this check.
    """
    feedback = run_exercise(exercise, rule_for(exercise, rule, points), answer)
    if "NBGRADER_EXECUTION" in os.environ and not feedback.passed:
        raise AssertionError(feedback)
    return feedback


def rule_for(exercise: str, rule: Exercise | None, points: float) -> Exercise:
    real("points", points, 0, 10**6)
    if rule is None:
        return EXERCISES[Option("exercise", str, "", choices=tuple(EXERCISES)).check(exercise)]
    if not isinstance(rule, Exercise):
        raise InputError(f"a rule is a course.Exercise, such as course.agrees_with(model), not {quoted(rule)}")
    return rule
