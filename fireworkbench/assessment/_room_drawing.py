"""A drawing of a compartment, to scale."""

from fireworkbench._notation import figures
from fireworkbench.assessment._compartment import Compartment
from fireworkbench.charts import Chart, Dimension, Label, Layer, Part, drawing


def _windows(room: Compartment, wall: float, floor: float) -> list[Layer]:
    """In the plan and in the elevation. They are shared between the two walls along the length,
    and what does not fit there goes in the two end walls. Only their total affects the fire."""
    if room.window_width is None or room.window_height is None:
        return []
    along = min(room.window_width / 2, room.length)
    across = room.window_width / 2 - along
    start = (room.length - along) / 2
    sill = floor + (room.height - room.window_height) * 0.7
    parts: list[Layer] = [Part.rectangle(start, sill, along, room.window_height, "opening")]
    for y in -wall, room.width:
        parts.append(Part.rectangle(start, y, along, wall, "opening"))
    if across > 0:
        for x in -wall, room.length:
            parts.append(Part.rectangle(x, (room.width - across) / 2, wall, across, "opening"))
    return parts


def room_chart(room: Compartment) -> Chart:
    """The plan of the room, with the elevation of one wall below it."""
    length, width, height = room.length, room.width, room.height
    size = max(length, width)
    wall = 0.02 * size
    floor = -height - 0.1 * size  # of the elevation
    opening = f"O = {figures(room.opening_factor, 3)} m^½"
    layers: list[Layer] = []
    for bottom, rise in (0.0, width), (floor, height):
        layers += [
            Part.rectangle(-wall, bottom - wall, length + 2 * wall, rise + 2 * wall, "wall"),
            Part.rectangle(0, bottom, length, rise, "room", ""),
            Dimension((-wall, bottom), (-wall, bottom + rise), f"{rise:.3g} m", offset=-14),
        ]
    layers += [
        *_windows(room, wall, floor),
        Dimension((0, width + wall), (length, width + wall), f"{length:.3g} m", offset=-14),
        Label(length / 2, width / 2, f"{room.floor_area:.0f} m²\n{opening}"),
    ]
    description = (
        f"The plan and one wall of a room that is {length:.3g} m long, {width:.3g} m wide and "
        f"{height:.3g} m high. With all windows open, its opening factor is {opening}."
    )
    return drawing("The room: plan and elevation", description, layers)
