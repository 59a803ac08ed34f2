"""How safe is this member in fire, and after it?

Units at every public boundary: minutes, °C, mm, MPa, kN and kNm. Thermal properties are SI.
"""

from fireworkbench._errors import AnalysisError, InputError, ValidityWarning
from fireworkbench._notice import Notice

__all__ = ["AnalysisError", "InputError", "Notice", "ValidityWarning", "__version__"]
__version__ = "0.1.0"
