"""The fire rating that a building needs, by probabilistic time equivalence."""

from fireworkbench.studies import Study
from fireworkbench.studies.fire_rating._case import Case
from fireworkbench.studies.fire_rating._report import find_rating

__all__ = ["STUDIES", "Case", "find_rating"]

STUDIES = (Study("The fire rating that a building needs", Case, find_rating),)
