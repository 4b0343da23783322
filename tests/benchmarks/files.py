"""A year of one-minute readings, as CSV and as xlsx. Each is read in a process of its own."""

import io
import resource
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import numpy as np

TARGET_S = 5
TARGET_MB = 300
MINUTES = 366 * 1440


def write_files(folder):
    from tests.files import as_xlsx

    power_kw = np.random.default_rng(1).uniform(0.2, 40, MINUTES).round(3)
    moments = np.datetime64("2024-01-01T00:00") + np.arange(MINUTES)
    rows = list(zip(moments.tolist(), power_kw.tolist(), strict=True))
    (folder / "iso.csv").write_text("Time,Load (kW)\n" + "".join(f"{at},{kw}\n" for at, kw in rows))
    (folder / "european.csv").write_text(
        "Date;Time;Volts;Load (kW)\n"
        + "".join(f"{at:%d/%m/%Y;%H:%M};230;{kw}\n".replace(".", ",") for at, kw in rows)
    )
    # openpyxl would take a minute over these rows, so only the first goes through it.
    cells = "".join(
        f'<row r="{n}"><c r="A{n}" s="1"><v>{45292 + (n - 2) / 1440!r}</v></c>'
        f'<c r="B{n}"><v>{kw}</v></c></row>'
        for n, (_, kw) in enumerate(rows[1:], 3)
    )
    with (
        zipfile.ZipFile(io.BytesIO(as_xlsx([["Time", "Load (kW)"], rows[0]]))) as short,
        zipfile.ZipFile(folder / "dates.xlsx", "w", zipfile.ZIP_DEFLATED) as whole,
    ):
        for name in short.namelist():
            xml = short.read(name).decode().replace("A1:B2", f"A1:B{MINUTES + 1}")
            whole.writestr(name, xml.replace("</sheetData>", f"{cells}</sheetData>"))
    return power_kw.mean() * 24


def peak_mb():
    status = Path("/proc/self/status")
    if status.exists():  # on Linux, getrusage starts from the parent's peak
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def read_one(path, daily_kwh):
    from calculators.uploads.profiles import read_profile
    from catalog.readers.errors import Dialogue

    before_mb, wall, cpu = peak_mb(), time.perf_counter(), time.process_time()
    found = read_profile(path.read_bytes(), Dialogue())
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    # A workbook is opened in a second process.
    child = resource.getrusage(resource.RUSAGE_CHILDREN)
    cpu += child.ru_utime + child.ru_stime
    more_mb = peak_mb() - before_mb + child.ru_maxrss / (2**20 if sys.platform == "darwin" else 1024)
    assert abs(found.daily_kwh - daily_kwh) < 1e-3, (found.daily_kwh, daily_kwh)
    print(
        f"{MINUTES:,} rows, {path.name} ({path.stat().st_size / 1e6:.0f} MB): {wall:.1f} s, "
        f"{cpu:.1f} s of CPU (target {TARGET_S} s); {more_mb:.0f} MB more (target {TARGET_MB} MB)"
    )


def main():
    with tempfile.TemporaryDirectory() as folder:
        daily_kwh = write_files(Path(folder))
        for path in sorted(Path(folder).iterdir()):
            subprocess.run([sys.executable, "-m", __spec__.name, path, str(daily_kwh)], check=True)


if __name__ == "__main__":
    read_one(Path(sys.argv[1]), float(sys.argv[2])) if sys.argv[1:] else main()
