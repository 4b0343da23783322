"""Makes quotations and revisions. The PDF is drawn first, outside any lock; then all is stored at once."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta

from django.db import IntegrityError, transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import salted_hmac

from calculators.models.quotation import Quotation, Revision
from calculators.models.study import Study
from calculators.quotations import numbering, paper, pricing, states
from calculators.quotations.document import Client, Document, Seller, total_of
from calculators.quotations.offers import Offer
from calculators.quotations.phones import international_digits
from calculators.quotations.summary import summarise
from catalog.models import Company

MAX_REVISIONS = 99


@dataclass(frozen=True)
class Issuer:
    name: str  # for the history
    address_of: Callable[[str], str]  # the whole address of a path on this site
    sends: bool = True  # or keeps it as a draft


def _revision(quotation: Quotation, number: int, offer: Offer, issuer: Issuer, study_token: str) -> Revision:
    company, today = Company.current(), timezone.localdate()
    document = Document(
        number=quotation.number,
        revision=number,
        issued_on=today,
        valid_until=today + timedelta(days=company.validity_days),
        currency=offer.inputs.currency,
        client=Client(**{name: getattr(quotation, f"client_{name}") for name in Client.model_fields}),
        seller=Seller.model_validate(company, from_attributes=True),
        summary=summarise(offer.request, offer.inputs, offer.result),
        items=offer.items,
        stages=pricing.stages(total_of(offer.items), company.payment_stages),
        note=offer.edits.note,
    )
    link = issuer.address_of(reverse("quotation", args=[quotation.token]))
    return Revision(
        number=number,
        content=document.model_dump(mode="json"),
        workings=offer.workings(),
        pdf=paper.render(document, offer.inputs, offer.result, company.logo_data_uri, link),
        study_token=study_token,
    )


def _key(study: Study, client: Client) -> str:
    """The same details for the same study on the same day are one request, however often it is sent."""
    asked = json.dumps([study.token, client.model_dump(), timezone.localdate().isoformat()])
    return salted_hmac("quotation", asked, algorithm="sha256").hexdigest()


def already_made(study: Study, client: Client) -> Quotation | None:
    return Quotation.objects.filter(reservation__key=_key(study, client)).first()


def first(study: Study, client: Client, offer: Offer, issuer: Issuer) -> tuple[Quotation, bool]:
    """The quotation, and whether this call made it."""
    company = Company.current()
    reservation = numbering.reserve(_key(study, client))
    quotation = Quotation(
        reservation=reservation,
        number=f"{company.quotation_prefix}-{reservation}",
        client_digits=international_digits(client.phone, company.calling_code),
        is_new=issuer.name == states.CLIENT,
        **{f"client_{name}": value for name, value in client},
    )
    revision = _revision(quotation, 1, offer, issuer, study.token)
    states.show_in_lists(quotation, revision)
    try:
        with transaction.atomic():
            quotation.save()
            _store(quotation, revision, issuer)
    except IntegrityError:
        return Quotation.objects.get(reservation=reservation), False
    return quotation, True


def _store(quotation: Quotation, revision: Revision, issuer: Issuer) -> None:
    revision.quotation = quotation
    revision.save()
    quotation.record(f"{revision} made", issuer.name)
    if issuer.sends:
        states.send(quotation, revision.number, issuer.name)


def _require_revisable(quotation: Quotation, base: int) -> None:
    states.require_open(quotation)
    if quotation.revision_count != base:
        raise states.Refused(
            f"{quotation.latest()} has been made since you opened this page. Look at it first."
        )
    if base >= MAX_REVISIONS:
        raise states.Refused(f"A quotation has at most {MAX_REVISIONS} revisions. Make a new one.")


def revise(quotation: Quotation, base: int, offer: Offer, issuer: Issuer, study_token: str) -> Revision:
    """The revision that follows number `base`. Raises Refused where there already is one."""
    _require_revisable(quotation, base)
    revision = _revision(quotation, base + 1, offer, issuer, study_token)
    with states.locked(quotation):
        _require_revisable(quotation, base)
        quotation.revision_count, quotation.is_new = revision.number, False
        if not quotation.sent_revision:
            states.show_in_lists(quotation, revision)
        quotation.save()
        _store(quotation, revision, issuer)
    return revision
