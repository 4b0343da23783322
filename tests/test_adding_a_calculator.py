import re
from pathlib import Path

from calculators import service


def test_the_manuals_calculator_works(starter):
    manual = (Path(__file__).parents[1] / "docs" / "adding-a-calculator.md").read_text()
    names = {"__name__": __name__}
    exec("\n".join(re.findall(r"```python\n(.*?)```", manual, re.DOTALL)), names)
    outcome = service.calculate(names["CALCULATOR"], {"litres_per_day": 10, "price_per_litre": 1000})
    # ₦3.65m a year times 6.1446, the ten-year annuity factor at 10 %.
    assert service.report(outcome).answer == "Ten years of fuel cost ₦22.4m in today's money."
