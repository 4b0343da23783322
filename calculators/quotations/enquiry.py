"""The page that turns a saved study, a name and a phone number into a quotation."""

from decimal import Decimal
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from calculators.models.quotation import Quotation
from calculators.models.study import Study
from calculators.quotations import issuing, mail, offers, states, summary
from calculators.quotations.document import total_of
from calculators.quotations.forms import ClientForm
from calculators.quotations.views import REVISING, admin_address
from calculators.reports.formats import Formats
from calculators.service import Invalid


def _is_sales(request: HttpRequest) -> bool:
    return request.user.is_staff and request.user.has_perm("calculators.change_quotation")


def _onward(request: HttpRequest, quotation: Quotation) -> HttpResponse:
    return redirect(admin_address(quotation) if _is_sales(request) else quotation)


def _issue(request: HttpRequest, study: Study, form: ClientForm, offer: offers.Offer) -> HttpResponse:
    by_staff = _is_sales(request)
    issuer = issuing.Issuer(
        request.user.get_username() if by_staff else states.CLIENT,
        request.build_absolute_uri,
        sends=not (by_staff and "draft" in request.POST),
    )
    quotation, is_new = issuing.first(study, form.client(), offer, issuer)
    if is_new and not by_staff:
        mail.tell_installer(quotation, "New enquiry", request.build_absolute_uri(admin_address(quotation)))
    return _onward(request, quotation)


def _described(study: Study, offer: offers.Offer) -> dict[str, Any]:
    money, total = Formats(offer.inputs.currency).money, total_of(offer.items)
    saved_total = Decimal(str(study.result["recommended"]["total_price"]))
    comparable = study.inputs["currency"] == offer.inputs.currency
    return {
        "offer": offer,
        "system": summary.system_sentence(offer.result.recommended),
        "cautions": summary.cautions(offer.inputs, offer.result),
        "total": money(total),
        "saved_total": money(saved_total) if comparable and saved_total != total else "",
        "is_indicative": any(item.price_is_sample for item in offer.items),
    }


def _page(request: HttpRequest, study: Study, status: int, **context: Any) -> HttpResponse:
    if _is_sales(request):
        revising = Quotation.objects.filter(pk=request.session.get(REVISING, 0), erased_at=None).first()
        context |= {"is_sales": True, "revising": revising}
    return render(request, "quotations/enquiry.html", {"study": study, **context}, status=status)


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def quote(request: HttpRequest, token: str) -> HttpResponse:
    """The study is designed again from today's catalog, and only a price that was shown is quoted."""
    study = get_object_or_404(Study, token=token, calculator=offers.CALCULATOR)
    study.note_opened()
    form = ClientForm(request.POST if request.method == "POST" else None)
    if form.is_valid() and (made := issuing.already_made(study, form.client())):
        return _onward(request, made)
    try:
        offer = offers.design(study.request, with_risk=form.is_valid())
    except Invalid as invalid:
        return _page(request, study, 409, reasons=[error.message for error in invalid.errors])
    moved = form.is_bound and request.POST.get("seen") != offer.fingerprint
    if form.is_valid() and not moved:
        return _issue(request, study, form, offer)
    return _page(request, study, 200, form=form, moved=moved, **_described(study, offer))
