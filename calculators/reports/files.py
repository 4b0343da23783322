"""The files that a calculation downloads as. Each writer is imported when it is first wanted."""

from dataclasses import dataclass
from pkgutil import resolve_name

from calculators.service import Outcome


@dataclass(frozen=True)
class FileKind:
    stem: str
    label: str
    content_type: str
    writer: str
    only_for: str = ""  # the one calculator that has it

    def suits(self, calculator_name: str) -> bool:
        return self.only_for in ("", calculator_name)

    def write(self, outcome: Outcome) -> bytes:
        content: bytes = resolve_name(f"calculators.reports.{self.writer}")(outcome)
        return content


FILE_KINDS = {
    "pdf": FileKind("report", "PDF report", "application/pdf", "pdf:report_pdf"),
    "xlsx": FileKind(
        "report",
        "Excel workbook",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        "workbook:workbook",
    ),
    "txt": FileKind("report", "plain text", "text/plain; charset=utf-8", "text:report_text"),
    "csv": FileKind("hourly", "hourly CSV", "text/csv; charset=utf-8", "hourly:hourly_csv", "system"),
}
