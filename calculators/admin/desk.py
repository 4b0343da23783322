"""What staff do with one quotation, short of revising it."""

from typing import Any

from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse
from django.utils.http import content_disposition_header

from calculators import registry
from calculators.forms.values import to_fields
from calculators.models.quotation import Quotation, Status
from calculators.quotations import mail, privacy, states, tables
from calculators.quotations.phones import whatsapp_url
from calculators.quotations.views import REVISING, admin_address, pdf_response, posted_revision
from calculators.reports.formats import Formats, counted, day


def page(request: HttpRequest, quotation: Quotation, template: str, **context: Any) -> TemplateResponse:
    common = {**admin.site.each_context(request), "opts": quotation._meta, "quotation": quotation}
    return TemplateResponse(request, f"admin/calculators/quotation/{template}.html", common | context)


def overview(request: HttpRequest, quotation: Quotation) -> dict[str, Any]:
    documents = [revision.document() for revision in quotation.revisions.defer("pdf", "workings")]
    current = documents[(quotation.sent_revision or quotation.revision_count) - 1]
    link = request.build_absolute_uri(quotation.get_absolute_url())
    greeting = (
        f"Hello {quotation.client_name}, here is your quotation {current.reference} "
        f"from {current.seller.name}: "
        f"{Formats(current.currency).money(current.total)}{', indicative' * current.is_indicative}, "
        f"valid until {day(current.valid_until)}. {link}"
    )
    return {
        **tables.context(current),
        "title": f"Quotation {quotation}",
        "subtitle": None,
        "quotation": quotation,
        "revisions": [(each, Formats(each.currency).money(each.total)) for each in reversed(documents)],
        "draft": documents[-1] if quotation.has_draft else None,
        "events": quotation.events.reverse(),
        "client_link": link,
        "whatsapp_url": whatsapp_url(quotation.client_digits, greeting),
        "can_email": mail.is_set_up() and quotation.client_email,
        "is_closed": quotation.stage in (Status.ACCEPTED, Status.DECLINED),
    }


def revision_pdf(request: HttpRequest, quotation: Quotation, number: int) -> HttpResponse:
    return pdf_response(get_object_or_404(quotation.revisions.defer("workings"), number=number))


def open_study(request: HttpRequest, quotation: Quotation) -> HttpResponse:
    """In the calculator. Asking for a quotation from there then offers to revise this one."""
    from calculators.views.calculator import show

    request.session[REVISING] = quotation.pk
    calculator = registry.get("system")
    return show(
        request, calculator, to_fields(calculator.input_model, quotation.latest().workings["request"])
    )


def _email(request: HttpRequest, quotation: Quotation, by: str) -> None:
    if not (mail.is_set_up() and quotation.client_email and quotation.sent_revision):
        raise states.Refused("An email needs a mail server, the client's address, and a sent revision.")
    if not mail.send_to_client(quotation, request.build_absolute_uri(quotation.get_absolute_url()), by):
        raise states.Refused("The email was not sent. Nothing is lost: try again, or use WhatsApp.")


def act(request: HttpRequest, quotation: Quotation) -> HttpResponse:
    by, number = request.user.get_username(), posted_revision(request)
    actions = {
        "send": (
            lambda: states.send(quotation, number, by),
            "The client's link now shows it. Share it below.",
        ),
        "accept": (lambda: states.accept(quotation, number, by), "Marked as accepted."),
        "decline": (lambda: states.decline(quotation, by), "Marked as declined."),
        "reopen": (lambda: states.reopen(quotation, by), "Reopened."),
        "follow_up": (lambda: states.follow_up(quotation, by), "Marked as followed up."),
        "email": (lambda: _email(request, quotation, by), "The email was sent."),
    }
    if request.POST.get("do") not in actions:
        return HttpResponseBadRequest("There is no such action.")
    action, done = actions[request.POST["do"]]
    try:
        action()
    except states.Refused as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, done)
    return redirect(admin_address(quotation))


def export(request: HttpRequest, quotation: Quotation) -> HttpResponse:
    headers = {"Content-Disposition": content_disposition_header(True, f"Client-of-{quotation}.zip")}
    return HttpResponse(
        privacy.export(quotation, request.user.get_username()), "application/zip", headers=headers
    )


def erase(request: HttpRequest, quotation: Quotation) -> HttpResponse:
    if request.method == "POST":
        count = privacy.erase(quotation, request.user.get_username())
        messages.success(request, f"The client's details were erased from {counted(count, 'quotation')}.")
        return redirect(admin_address(quotation))
    concerned = privacy.of_same_client(quotation)
    return page(request, quotation, "erase", title="Erase a client's details", concerned=concerned)
