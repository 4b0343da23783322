"""The client's own page. Its link is the only key, and it shows the revision that was last sent."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from calculators.models.quotation import Quotation, Revision, Status
from calculators.quotations import mail, states, tables
from calculators.quotations.phones import international_digits, whatsapp_url
from catalog.models import Company

# In a staff member's session: the quotation whose study they last opened in the calculator.
REVISING = "revising_quotation"


def admin_address(quotation: Quotation) -> str:
    return reverse("admin:calculators_quotation_change", args=[quotation.pk])


def pdf_response(revision: Revision) -> HttpResponse:
    name = content_disposition_header(True, f"Quotation-{revision}.pdf")
    headers = {"Content-Disposition": name}
    return HttpResponse(bytes(revision.pdf), content_type="application/pdf", headers=headers)


def _sent(token: str) -> Quotation:
    return get_object_or_404(Quotation, token=token, sent_revision__gt=0, erased_at=None)


def _page(request: HttpRequest, found: Quotation, refusal: str = "") -> HttpResponse:
    document, company = found.current().document(), Company.current()
    link = request.build_absolute_uri(found.get_absolute_url())
    digits = international_digits(company.whatsapp or company.phone, company.calling_code)
    context = {
        **tables.context(document),
        "quotation": found,
        "refusal": refusal,
        "can_accept": found.status == Status.SENT,
        "ask_url": digits
        and whatsapp_url(digits, f"Hello, this is about quotation {document.reference}: {link}"),
        "share_url": whatsapp_url(
            "", f"Solar quotation {document.reference} from {document.seller.name}: {link}"
        ),
    }
    return render(request, "quotations/client.html", context, status=409 if refusal else 200)


@require_safe
@never_cache
def quotation(request: HttpRequest, token: str) -> HttpResponse:
    return _page(request, _sent(token))


@require_safe
@never_cache
def pdf(request: HttpRequest, token: str) -> HttpResponse:
    return pdf_response(_sent(token).current())


def posted_revision(request: HttpRequest) -> int:
    """The revision that was on the page; 0 where the form does not say."""
    text = request.POST.get("revision", "")
    return int(text) if text.isdecimal() and len(text) < 5 else 0


@require_POST
@never_cache
def accept(request: HttpRequest, token: str) -> HttpResponse:
    found = _sent(token)
    try:
        is_news = states.accept(found, posted_revision(request), states.CLIENT)
    except states.Refused as refusal:
        return _page(request, _sent(token), str(refusal))
    if is_news:
        mail.tell_installer(found, "Accepted", request.build_absolute_uri(admin_address(found)))
    return redirect(found)
