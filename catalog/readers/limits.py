"""How large a file may be. A leap year of one-minute readings is 527,040 rows."""

from catalog.readers.errors import ReadError

MAX_BYTES = 50_000_000
MAX_UNPACKED_BYTES = 300_000_000
MAX_ROWS = 600_000
MAX_COLUMNS = 1500
MAX_CELLS = 6_500_000


def check_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise ReadError(
            f"The file is larger than {MAX_BYTES // 10**6} MB. Remove the columns and years not needed."
        )


def check_shape(rows: int, columns: int) -> None:
    if rows > MAX_ROWS:
        raise ReadError(f"The file has more than {MAX_ROWS:,} rows. Keep one year, at most a row a minute.")
    if columns > MAX_COLUMNS:
        raise ReadError(f"The file has more than {MAX_COLUMNS:,} columns. Put each reading on its own row.")
    if rows * columns > MAX_CELLS:
        raise ReadError(
            f"The file has more than {MAX_CELLS:,} cells. Remove the columns that are not needed."
        )
