"""The checkers that the lessons' exercises call."""

from wclique.course.exercise import Feedback
from wclique.course.exercises import check
from wclique.course.lesson_tools import show_kernel, timed

__all__ = ["Feedback", "check", "show_kernel", "timed"]
