"""Excel's format before 2007.

Its library makes room for every cell between a sheet's corners, and ends the process if it cannot. So
it runs in a process of its own, with limits on memory and time.
"""

import io
import json
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetVisibleEnum

from courses.spreadsheets.table import (
    COPY_IT,
    MAX_SHEETS,
    Cell,
    Row,
    SheetError,
    Tally,
    collect,
    require_few_cells,
    require_few_sheets,
    require_within,
)
from courses.spreadsheets.values import cell_of

MAX_MEMORY = 400_000_000
MAX_SECONDS = 20
LOCKED = "The workbook has a password. Save a copy without one."
# Kingpost's own folder comes last, and matters only where it is not installed. With -m, it would come first.
_START = f"import sys; sys.path.append(sys.argv[1]); from {__name__} import _main; _main()"


def sheets(content: bytes) -> Iterator[tuple[str, list[Row]]]:
    # -P keeps the current folder off the path. An empty entry in PYTHONPATH puts it back, so it is this one.
    here = Path(__file__).parent
    command = [sys.executable, "-P", "-c", _START, str(here.parents[1])]
    try:
        done = subprocess.run(command, input=content, capture_output=True, cwd=here, timeout=MAX_SECONDS, check=True)
    except subprocess.SubprocessError:
        raise SheetError(f"The workbook is damaged, or has cells very far apart. {COPY_IT}") from None
    for found in map(json.loads, done.stdout.splitlines()):
        if isinstance(found, str):
            raise SheetError(found)
        name, rows = found
        yield name, [Row(number, [Cell(*cell) for cell in cells], width) for number, cells, width in rows]


def _read(content: bytes) -> Iterator[tuple[str, list[Row]]]:
    book, tally = CalamineWorkbook.from_filelike(io.BytesIO(content)), Tally()
    require_few_sheets(len(book.sheets_metadata))
    for about in book.sheets_metadata:
        sheet = book.get_sheet_by_name(about.name)
        if about.visible == SheetVisibleEnum.Visible and sheet.end:
            height, width = (last + 1 for last in sheet.end)
            require_within(height, width)
            require_few_cells(height * width)
            values = sheet.to_python(skip_empty_area=False)
            if rows := collect(enumerate(([cell_of(value) for value in row] for row in values), 1), tally):
                yield about.name, rows


def _main() -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system has these limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY, MAX_MEMORY))
    try:
        for sheet in islice(_read(sys.stdin.buffer.read()), MAX_SHEETS):
            print(json.dumps(sheet))
    except SheetError as error:
        print(json.dumps(str(error)))
    except CalamineError as error:
        print(json.dumps(LOCKED if isinstance(error, PasswordError) else "It is not a workbook, or it is damaged."))
