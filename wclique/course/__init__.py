"""The checkers that the lessons' exercises call."""

from wclique.course.exercises import check
from wclique.course.feedback import Feedback
from wclique.course.source import show_kernel

__all__ = ["Feedback", "check", "show_kernel"]
