"""The single-line diagram of a system: direct current on the left, alternating on the right."""

from dataclasses import dataclass, field

from django.template.loader import render_to_string

from calculators.engine.power.system_results import Array, Circuit, System
from calculators.reports.formats import counted, number

_WIDTH = 720
_BOX_WIDTH, _BOX_HEIGHT = 128, 60
_LINE_HEIGHT = 12
_RIGHT = _WIDTH - _BOX_WIDTH - 1
# Rows, and the upright wires between them.
_TOP, _MIDDLE, _BOTTOM = 50, 200, 272
_BUS_X, _PV_X, _AC_X = 146, 340, 404
_INVERTER_X = 308


@dataclass
class _Drawing:
    wires: list[tuple[str, str]] = field(default_factory=list)  # kind and path
    boxes: list[tuple[int, int, int, int]] = field(default_factory=list)
    symbols: list[tuple[str, int, int, int]] = field(default_factory=list)  # name, x, y and turn
    texts: list[tuple[str, int, int, str, bool]] = field(default_factory=list)  # with anchor and boldness

    def text(self, x: int, y: int, *lines: str, anchor: str = "middle") -> None:
        for index, line in enumerate(filter(None, lines)):
            self.texts.append((line, x, y + index * _LINE_HEIGHT, anchor, False))

    def box(self, x: int, y: int, title: str, *lines: str, width: int = _BOX_WIDTH) -> None:
        """`y` is its middle."""
        self.boxes.append((x, y - _BOX_HEIGHT // 2, width, _BOX_HEIGHT))
        top = y + 4 - len(lines) * _LINE_HEIGHT // 2
        self.texts.append((title, x + width // 2, top, "middle", True))
        self.text(x + width // 2, top + _LINE_HEIGHT, *lines)

    def device(self, symbol: str, x: int, y: int, *lines: str) -> None:
        self.symbols.append((symbol, x, y, 0))
        self.text(x, y - 5 - _LINE_HEIGHT * len(lines), *lines)

    def upright_device(self, symbol: str, x: int, y: int, *lines: str) -> None:
        self.symbols.append((symbol, x, y, -90))
        self.text(x + 10, y - 2, *lines, anchor="start")

    def surge_protector(self, x: int, y: int) -> None:
        self.symbols += [("surge", x, y, 0), ("earth", x, y + 26, 0)]
        self.text(x, y - 8, "SPD")


def _amps(circuits: list[Circuit]) -> str:
    return _span([circuit.device_a for circuit in circuits]) + " A"


def _span(values: list[float]) -> str:
    return "–".join(dict.fromkeys((number(min(values)), number(max(values)))))


def _cable(circuits: list[Circuit]) -> str:
    runs = sum(circuit.count * circuit.cable_runs for circuit in circuits)
    return (f"{runs} × " if runs > 1 else "") + _span([circuit.cable_mm2 for circuit in circuits]) + " mm²"


def _solar(drawing: _Drawing, system: System, array: Array, of: dict[str, list[Circuit]]) -> None:
    roles = {line.role for line in system.lines}
    strings = sum(group.inputs * group.parallel for group in array.strings)
    drawing.box(
        1,
        _TOP,
        "Solar array",
        f"{array.count} × {number(array.module.power_w)} W",
        f"{counted(strings, 'string')} of {_span([group.series for group in array.strings])}",
        f"{number(max(group.cold_voc_v for group in array.strings))} V at most",
    )
    if "string_fuse" in roles:
        drawing.device("fuse", 152, _TOP, "String", "fuses")
    drawing.device("switch", 196, _TOP, "Isolator", _amps(of["pv"]))
    drawing.text(172, _TOP + 20, _cable(of["pv"]))
    if "dc_surge" in roles:
        drawing.surge_protector(232, _TOP)
    if array.controller is None:
        drawing.wires.append(("dc", f"M{_BOX_WIDTH} {_TOP}H{_PV_X}V{_MIDDLE}"))
        return
    # It has its own fuse and cable, so it joins at the battery's terminals.
    between_y = (_TOP + _MIDDLE) // 2
    drawing.wires.append(("dc", f"M{_BOX_WIDTH} {_TOP}H300V{between_y}H{_BUS_X}V{_MIDDLE}"))
    rating = f"{array.controller_count} × {number(array.controller.charge_a)} A"
    drawing.box(254, _TOP, "Controller", array.controller.kind.upper(), rating, width=92)
    drawing.symbols.append(("joint", _BUS_X, _MIDDLE, 0))
    drawing.device("fuse", 180, between_y, f"Fuse {_amps(of['controller'])}")
    drawing.text(220, between_y + 18, _cable(of["controller"]))


def _battery(drawing: _Drawing, system: System, of: dict[str, list[Circuit]]) -> None:
    bank, (main, *strings) = system.bank, of["battery"]
    drawing.wires.append(("dc", f"M{_BOX_WIDTH} {_MIDDLE}H{_INVERTER_X}"))
    drawing.box(
        1,
        _MIDDLE,
        "Battery bank",
        f"{number(system.battery_kwh)} kWh, {number(bank.voltage_v)} V",
        f"{bank.series} in series",
        f"{bank.parallel} in parallel",
    )
    drawing.device("fuse", 190, _MIDDLE, "Fuse", _amps([main]))
    drawing.device("switch", 256, _MIDDLE, "Isolator")
    drawing.text(224, _MIDDLE + 20, _cable([main]))
    if strings:
        drawing.text(_BOX_WIDTH // 2, _MIDDLE + 44, "On each string:", f"{_amps(strings)} fuse")
    if circuits := of.get("dc_load"):
        drawing.wires.append(("dc", f"M{_BUS_X} {_MIDDLE}V{_BOTTOM}H236"))
        drawing.symbols.append(("joint", _BUS_X, _MIDDLE, 0))
        drawing.box(236, _BOTTOM, "DC loads", f"{number(bank.voltage_v)} V", width=92)
        drawing.device("fuse", 190, _BOTTOM, "Fuse", _amps(circuits))
        drawing.text(190, _BOTTOM + 20, _cable(circuits))


def _inverter_and_loads(
    drawing: _Drawing, system: System, peak_w: float, of: dict[str, list[Circuit]]
) -> None:
    inverter, out = system.inverter, of["ac_output"]
    phases = "three-phase" if inverter.phases == 3 else "single-phase"
    centre_x = _INVERTER_X + _BOX_WIDTH // 2
    drawing.wires += [("ac", f"M{centre_x} {_MIDDLE}H{_RIGHT}"), ("earth", f"M{centre_x} {_MIDDLE}v44")]
    drawing.symbols.append(("earth", centre_x, _MIDDLE + 44, 0))
    drawing.text(centre_x + 12, _MIDDLE + 52, "Earth", anchor="start")
    rating = f"{system.inverter_count} × {number(inverter.rating_va / 1000)} kVA"
    title = "Hybrid inverter" if inverter.kind == "hybrid" else "Inverter"
    drawing.box(_INVERTER_X, _MIDDLE, title, rating, phases)
    drawing.device("breaker", 464, _MIDDLE, "Breaker", _amps(out))
    drawing.device("rcd", 514, _MIDDLE, "RCD")
    drawing.text(484, _MIDDLE + 20, _cable(out))
    if any(line.role == "ac_surge" for line in system.lines):
        drawing.surge_protector(568, _MIDDLE)
    drawing.box(_RIGHT, _MIDDLE, "Fuse board", f"{number(out[0].voltage_v)} V AC", f"{number(peak_w)} W peak")


def _other_supplies(drawing: _Drawing, system: System, of: dict[str, list[Circuit]]) -> None:
    supplies: list[tuple[str, ...]] = [("Grid",)] if system.grid_reserve is not None else []
    if use := system.generator:
        rating = f"{number(use.generator.rating_va / 1000)} kVA {use.generator.fuel}"
        supplies.append(("Generator", rating, "yours" if use.owned else "new"))
    if not supplies:
        return
    rows = (_TOP,) if len(supplies) == 1 else (_TOP - 18, _TOP + 50)
    switch_x, switch_y = 520, sum(rows) // len(rows)
    for y, words, contact_y in zip(rows, supplies, (switch_y - 7, switch_y + 7), strict=False):
        drawing.wires.append(("ac", f"M{_RIGHT} {y}H566V{contact_y}H{switch_x + 12}"))
        drawing.box(_RIGHT, y, *words)
    drawing.device("changeover", switch_x, switch_y, "Changeover,", "no backfeed")
    drawing.wires.append(("ac", f"M{switch_x} {switch_y}H{_AC_X}V{_MIDDLE}"))
    if circuits := of.get("ac_input"):
        drawing.upright_device("breaker", _AC_X, 118, f"Breaker {_amps(circuits)}", _cable(circuits))


def single_line(system: System, peak_w: float) -> str:
    """As SVG."""
    of: dict[str, list[Circuit]] = {}
    for circuit in system.circuits:
        of.setdefault(circuit.kind, []).append(circuit)
    drawing = _Drawing()
    if system.array:
        _solar(drawing, system, system.array, of)
    _battery(drawing, system, of)
    _inverter_and_loads(drawing, system, peak_w, of)
    _other_supplies(drawing, system, of)
    height = _BOTTOM + 32 if "dc_load" in of else _MIDDLE + 62
    return render_to_string("quotations/diagram.svg", {"it": drawing, "width": _WIDTH, "height": height})
