"""The primer: resistance against load, and a limit state of the student's own."""

from fireworkbench.studies import Study
from fireworkbench.studies.primer._case import Case, OwnLimitState, Variable
from fireworkbench.studies.primer._report import assess, assess_own, compare

__all__ = ["STUDIES", "Case", "OwnLimitState", "Variable", "assess", "assess_own", "compare"]

STUDIES = (
    Study("Resistance against load", Case, compare),
    Study("Your own limit state", OwnLimitState, assess_own),
)
