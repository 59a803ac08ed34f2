"""One module for each paper, and one that joins them. Each lists its calculations in `STUDIES`."""

from fireworkbench.studies._catalogue import Study, catalogue, find_study
from fireworkbench.studies._ledger import HEADINGS as HEADINGS
from fireworkbench.studies._ledger import Ledger as Ledger

__all__ = ["Study", "catalogue", "find_study"]
