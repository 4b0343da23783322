"""Email. It is sent only once the quotation is stored, so a failure loses nothing; the history notes it."""

import logging
from concurrent.futures import Future, ThreadPoolExecutor

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import connection
from django.template.loader import render_to_string

from calculators.models.quotation import Quotation
from calculators.reports.formats import Formats
from catalog.models import Company

_log = logging.getLogger(__name__)
# A client must not wait for the installer's mail server.
_sender = ThreadPoolExecutor(1, thread_name_prefix="mail")


def is_set_up() -> bool:
    return bool(settings.EMAIL_HOST)


def _message(
    subject: str, template: str, quotation: Quotation, link: str, to: str, reply_to: str
) -> EmailMessage:
    document = quotation.current().document()
    total = Formats(document.currency).money(document.total)
    context = {"quotation": quotation, "document": document, "total": total, "link": link}
    body = render_to_string(f"quotations/mail/{template}.txt", context)
    return EmailMessage(" ".join(subject.split()), body, to=[to], reply_to=[reply_to] if reply_to else [])


def _deliver(message: EmailMessage, quotation: Quotation, whom: str) -> bool:
    try:
        message.send()
    except (OSError, ValueError) as error:  # SMTP's and TLS's errors are OSErrors
        # The error's own words can hold the client's address, which must not outlive an erasure.
        cause = type(error).__name__
        _log.error("The email about %s to %s was not sent (%s).", quotation, whom, cause)
        quotation.record(f"The email to {whom} was not sent ({cause})")
        return False
    return True


def tell_installer(quotation: Quotation, news: str, link: str) -> Future[None] | None:
    """Returns at once. `link` opens the quotation in the admin."""
    to = Company.current().email
    if not (is_set_up() and to):
        return None
    message = _message(f"{news}: {quotation}", "installer", quotation, link, to, quotation.client_email)

    def deliver() -> None:
        try:
            _deliver(message, quotation, "you")
        finally:
            connection.close()

    return _sender.submit(deliver)


def send_to_client(quotation: Quotation, link: str, by: str) -> bool:
    """Only staff do this: were the public form to send mail, anyone could aim it at any address."""
    company, revision = Company.current(), quotation.current()
    subject = f"Your quotation {revision} from {company.name}"
    message = _message(subject, "client", quotation, link, quotation.client_email, company.email)
    message.attach(f"{revision}.pdf", bytes(revision.pdf), "application/pdf")
    sent = _deliver(message, quotation, "the client")
    if sent:
        quotation.record(f"{revision} emailed", by)
    return sent
