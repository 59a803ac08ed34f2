"""A chart is data: two axes and some layers. Pages, reports and CSV files all draw on it.

```python
Chart("Steel temperature", "The steel peaks at 418 °C after 75 min.",
      Axis("Time", "min"), Axis("Temperature", "°C"), [Line(times, steel, "Steel")])
```

A page redraws only the layers while axes and legend stay the same. For a quick slider, keep
numbers out of titles and labels, and put them in a layer's `text`.
"""

from fireworkbench.charts._chart import Axis, Chart
from fireworkbench.charts._drawing import drawing, section_chart
from fireworkbench.charts._figure import FigureChart as FigureChart
from fireworkbench.charts._figure import chart_of_figure as chart_of_figure
from fireworkbench.charts._html import chart_html as chart_html
from fireworkbench.charts._layers import (
    Band,
    Bars,
    Contours,
    Dimension,
    Histogram,
    Label,
    Line,
    Part,
    Points,
    Rule,
    Shape,
    Surface,
    TemperatureMap,
)
from fireworkbench.charts._layers import Layer as Layer
from fireworkbench.charts._layers import Style as Style

__all__ = [
    "Axis",
    "Band",
    "Bars",
    "Chart",
    "Contours",
    "Dimension",
    "Histogram",
    "Label",
    "Line",
    "Part",
    "Points",
    "Rule",
    "Shape",
    "Surface",
    "TemperatureMap",
    "drawing",
    "section_chart",
]
