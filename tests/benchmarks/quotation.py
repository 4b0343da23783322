"""How long a quotation and its PDF take, and how large the PDF is."""

import time
from itertools import count

from tests.benchmarks.support import median_s, start_site


def main():
    start_site()
    from django.test import Client
    from django.urls import reverse

    from calculators.models import Quotation
    from calculators.quotations import offers, paper
    from calculators.sources.company import presets
    from catalog.models import FinancePlan
    from tests.quotations.support import ADA, HOUSE, fields, pages, saved

    loads = next(preset["loads"] for preset in presets() if preset["name"].lower() == "family house")
    study = saved(HOUSE | {"loads": loads, "finance_plan": FinancePlan.objects.first().name})
    client, address = Client(HTTP_HOST="localhost"), reverse("quote", args=[study.token])
    form, names = fields(client.get(address)) | ADA, count()

    def enquire():
        assert client.post(address, form | {"client_name": f"Client {next(names)}"}).status_code == 302

    enquire()
    revision, offer = Quotation.objects.get().current(), offers.design(study.request, with_risk=True)
    document, pdf = revision.document(), bytes(revision.pdf)
    for what, work, target in [
        (
            "The PDF, with its charts",
            lambda: paper.render(document, offer.inputs, offer.result, "", ""),
            "2 s",
        ),
        ("The whole enquiry: design, risk, PDF and storing", enquire, "none"),
    ]:
        start_s = time.process_time()
        wall_s = median_s(work, 5)
        print(
            f"{what}: {wall_s:.2f} s, {(time.process_time() - start_s) / 6:.2f} s of CPU (target: {target})"
        )
    print(f"Its size: {len(pdf) / 1000:.0f} kB in {len(pages(pdf))} pages (target: 300 kB)")


if __name__ == "__main__":
    main()
