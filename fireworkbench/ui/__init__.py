"""A small widget kit. A `Panel` is a case and a function; it supplies everything else."""

from fireworkbench.ui._memory import remembering as remembering
from fireworkbench.ui._panel import Panel

__all__ = ["Panel"]
