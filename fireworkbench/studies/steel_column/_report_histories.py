"""Gas and steel temperature and deflection, with their 5 and 95 % fractiles: the paper's Fig. 4."""

import numpy as np

from fireworkbench.charts import Axis, Band, Chart, Line, Rule
from fireworkbench.studies.steel_column._analysis_comparison import SampledHistories


class Histories(SampledHistories):
    """The histories, with their two charts."""

    def _time_axis(self) -> Axis:
        return Axis("Time", "min", limits=(0, float(self.times[-1])))

    def temperature_chart(self) -> Chart:
        t, gas, steel = self.times, self.gas, self.steel
        return Chart(
            "Temperatures at the means, with 5 to 95 % bands",
            f"With every variable at its mean, the gas reaches {gas.at_means.max():.0f} °C and the "
            f"steel {steel.at_means.max():.0f} °C. The 95 % fractile of the steel reaches "
            f"{steel.high.max():.0f} °C.",
            self._time_axis(),
            Axis("Temperature", "°C", limits=(0, max(1400.0, gas.high.max()))),
            [
                Band(t, gas.low, gas.high, colour="red"),
                Band(t, steel.low, steel.high, colour="blue"),
                Line(t, gas.at_means, "Gas", colour="red", style="dashed"),
                Line(t, steel.at_means, "Steel", colour="blue"),
            ],
        )

    def deflection_chart(self) -> Chart:
        limit, t = self.deflection_limit, self.times
        # A collapse is drawn as a line that leaves the top of the chart.
        at_means, low, high = np.minimum(self.deflection, 10 * limit)
        past = t[high > limit]
        upper = f"passes it by {past[0]:.0f} min" if past.size else "stays below it"
        return Chart(
            "Deflection at the means, with a 5 to 95 % band",
            f"The deflection limit is {limit:.3g} mm. The 95 % fractile {upper}.",
            self._time_axis(),
            Axis("Added sideways deflection", "mm", limits=(0, 1.25 * limit)),
            [
                Band(t, low, high, "5 to 95 %", colour="blue"),
                Line(t, at_means, "At the means", colour="blue"),
                Rule(y=limit, text=f"Limit, {limit:.3g} mm"),
            ],
        )
