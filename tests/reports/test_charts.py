from xml.etree import ElementTree

import pytest

from calculators.reports import charts
from calculators.reports.blocks import Chart, Mark, Series
from calculators.reports.drawing import draw


def lettering(svg):
    return [text.text for text in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def test_a_charts_address_draws_it_and_a_forged_one_does_not(client, db):
    address = charts.address(Chart("Cost", [0, 10], [Series("A", [0, 4e6])], y_unit="~money"), "NGN")
    response = client.get(address)
    assert response["Content-Type"] == "image/svg+xml"
    assert {"₦0", "₦4m", "10"} <= set(lettering(response.content))
    assert client.get(address.replace(".svg", "x.svg")).status_code == 404


def test_a_chart_too_long_for_an_address_is_embedded():
    values = [(n * 7919 % 9973) / 7 for n in range(4000)]
    assert charts.address(Chart("Long", range(4000), [Series("A", values)]), "").startswith("data:image/svg")


def test_names_stay_text():
    names = ["<b>&", r"$\frac$ x"]
    chart = Chart("T", names, [Series("A", [1, 2], "bar")], horizontal=True, marks=[Mark("</svg>", 1)])
    assert {*names, "</svg>"} <= set(lettering(draw(chart, "")))


@pytest.mark.parametrize("style", ["line", "dashed", "area", "bar", "stack", "points"])
@pytest.mark.parametrize("values", [[0, 0], [None, None], [5], [-3e13, 1e-9], [1e6, 1e6 + 0.5]])
def test_awkward_values_still_draw_with_distinct_ticks(style, values):
    chart = Chart("T", ["a", "b"][: len(values)], [Series("A", values, style)], y_unit="~money")
    labels = lettering(draw(chart, "NGN"))
    assert "a" in labels
    assert len(labels) == len(set(labels))
