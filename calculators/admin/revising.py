"""The page on which staff make the next revision. It always shows the difference before it issues."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from calculators.admin.desk import page
from calculators.engine.power.system import carried
from calculators.engine.schema import InputError
from calculators.models.quotation import Quotation, Revision
from calculators.models.study import Study, thaw
from calculators.quotations import issuing, offers, pricing, states, summary, tables
from calculators.quotations.document import Document, Item, total_of
from calculators.quotations.offers import Offer
from calculators.quotations.pricing import Edits
from calculators.quotations.staff_forms import EditsForm, PartsForm
from calculators.quotations.views import REVISING, admin_address, posted_revision
from calculators.registry import Json
from calculators.service import Invalid
from calculators.sources import system
from catalog.models import Company


def _starting_point(request: HttpRequest, base: Revision) -> tuple[Json, str, str]:
    """The study with its parts pinned, its token, and what it cannot run. `?study=` brings in another."""
    if token := request.GET.get("study"):
        study = get_object_or_404(Study, token=token[:64].replace("\0", ""), calculator=offers.CALCULATOR)
        stored = {"request": study.request, "inputs": study.inputs, "result": study.result}
    else:
        stored, token = base.workings, base.study_token
    outcome = thaw(offers.CALCULATOR, stored["request"], stored["inputs"], stored["result"])
    asked = offers.with_uploads(stored["request"], stored["inputs"]) | system.pins(outcome.result.recommended)
    if left_out := summary.not_carried(outcome.inputs, outcome.result):
        # These parts were chosen without those appliances, and would be refused with them.
        asked["loads"] = carried(outcome.inputs, outcome.result).model_dump(mode="json")["loads"]
    return asked, token, left_out


def _designed(asked: Json, parts: PartsForm, held: tuple[Item, ...]) -> Offer | None:
    if not parts.is_valid():
        return None
    try:
        return offers.design(parts.applied_to(asked), held)
    except Invalid as invalid:
        for error in invalid.errors:
            name = error.path.removeprefix("parts.").partition(".")[0]
            parts.add_error(name if name in parts.fields else None, error.message)
        return None


def _edited(offer: Offer | None, form: EditsForm) -> Offer | None:
    if not form.is_valid() or offer is None:
        return None
    try:
        return offers.edited(offer, form.edits())
    except InputError as error:
        form.add_error("discount_amount" if error.path == "discount" else None, error.message)
        return None


def _difference(before: Document, offer: Offer) -> dict[str, Any]:
    items = (*before.items, *offer.items)
    money = tables.exact_money(before.currency, (x for item in items for x in (item.unit_price, item.amount)))
    new_money = (
        money if offer.inputs.currency == before.currency else tables.exact_money(offer.inputs.currency, ())
    )

    def line(item: Item | None, as_money: Any) -> str:
        return f"{tables.quantity(item)} × {as_money(item.unit_price)}" if item else "–"

    def signed(amount: Any) -> str:
        return "+" * (amount > 0) + money(amount) if new_money is money else "–"

    return {
        "offer": offer,
        "system": summary.system_sentence(offer.result.recommended),
        "promise": summary.promise(offer.result),
        "cautions": (*summary.cautions(offer.inputs, offer.result), *offer.result.warnings),
        "changes": [
            (change.name, line(change.before, money), line(change.after, new_money), signed(change.amount))
            for change in pricing.changes(before.items, offer.items)
        ],
        "totals": (
            money(before.total),
            new_money(total_of(offer.items)),
            signed(total_of(offer.items) - before.total),
        ),
        "is_indicative": any(item.price_is_sample for item in offer.items),
    }


def _issue(request: HttpRequest, quotation: Quotation, offer: Offer, study_token: str) -> HttpResponse | None:
    if request.POST["issue"].partition(":")[2] != offer.fingerprint:
        messages.warning(
            request, "Nothing was issued yet: the figures differ from the last preview. Check them."
        )
        return None
    sends = request.POST["issue"].startswith("send:")
    issuer = issuing.Issuer(request.user.get_username(), request.build_absolute_uri, sends)
    base_number = posted_revision(request)
    try:
        revision = issuing.revise(quotation, base_number, offers.appraised(offer), issuer, study_token)
    except (states.Refused, Invalid) as refusal:
        if quotation.revisions.filter(
            number=base_number + 1, workings__fingerprint=offer.fingerprint
        ).exists():
            return redirect(admin_address(quotation))  # the first of two taps made it
        messages.error(request, str(refusal))
        return None
    request.session.pop(REVISING, None)
    news = "The client's link now shows it. Share it below." if sends else "The client cannot see it yet."
    messages.success(request, f"{revision} is made. {news}")
    return redirect(admin_address(quotation))


def revise(request: HttpRequest, quotation: Quotation) -> HttpResponse:
    base, company = quotation.latest(), Company.current()
    before, earlier = base.document(), Edits.model_validate(base.workings["edits"])
    bill = tuple(map(Item.model_validate, base.workings["bill"]))
    asked, study_token, left_out = _starting_point(request, base)
    data: Any = request.POST
    if request.method == "GET":
        data = PartsForm.data_for(asked) | EditsForm.data_for(earlier)
        data["note"] = "\n".join(filter(None, [earlier.note, left_out]))
        data["prices"] = request.GET.get("prices", "")
    # Prices quoted in a currency that the company has since left cannot be kept.
    at_todays_prices = data.get("prices") == "today" or before.currency != company.currency

    parts = PartsForm(data)
    designed = _designed(asked, parts, () if at_todays_prices else bill)
    form = EditsForm(data, designed.bill if designed else bill, company, earlier)
    offer = _edited(designed, form)
    if offer and "issue" in request.POST and (done := _issue(request, quotation, offer, study_token)):
        return done
    return page(
        request,
        quotation,
        "revise",
        title=f"Revise {base}",
        base=base,
        parts=parts,
        form=form,
        at_todays_prices=at_todays_prices,
        **(_difference(before, offer) if offer else {}),
    )
