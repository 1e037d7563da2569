"""The checkers that exercises call, the rules that they go by, and questions for practice."""

from wclique.course.exam.questions import Question, practice
from wclique.course.exercise import Exercise, Feedback, Wrong
from wclique.course.exercises import check
from wclique.course.judges import agrees_with, good_order, valid_bound
from wclique.course.lesson_tools import show_kernel, timed
from wclique.course.stages import same_nodes

__all__ = [
    "Exercise",
    "Feedback",
    "Question",
    "Wrong",
    "agrees_with",
    "check",
    "good_order",
    "practice",
    "same_nodes",
    "show_kernel",
    "timed",
    "valid_bound",
]
