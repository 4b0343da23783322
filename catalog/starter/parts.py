from datetime import date

from catalog.models import PART_MODELS, Company, Part, TaxClass
from catalog.models.pricing import insert_parts
from catalog.names import match_key
from catalog.starter.files import add_missing, build, read

_SURVEY_DATE = date(2026, 10, 9)
_NOTE = "A generic part with typical ratings and a sample price."


def load() -> None:
    add_missing(TaxClass, (build(TaxClass, cells) for cells in read("tax_classes")))
    tax_classes = {match_key(tax.name): tax for tax in TaxClass.objects.all()}
    Company.current()
    Company.objects.filter(tax_class=None).update(tax_class=tax_classes[match_key("Standard rate")])

    taken = set(Part.objects.values_list("key", flat=True))
    insert_parts(
        [
            build(
                model,
                cells,
                tax_class=tax_classes[match_key(cells["tax_class"])],
                price_date=_SURVEY_DATE,
                price_is_sample=True,
                ratings_are_typical=True,
                note=_NOTE,
            )
            for part_type, model in PART_MODELS.items()
            for cells in read(part_type)
            if match_key(cells["name"]) not in taken
        ]
    )
