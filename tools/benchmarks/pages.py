"""Every page in Chromium with the archive, beside an empty Streamlit page; and ten visitors at once."""

import asyncio
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from playwright.async_api import Page, async_playwright
from timing import PROGRAM, cost

from wickbench.dashboard.navigation import SECTIONS

PATHS = [path for pages in SECTIONS.values() for path, _, _ in pages]
VISITORS = 10
# The script has ended, and every chart and table is drawn.
READY = """() => document.querySelector('h1') && document.querySelector('[data-test-script-state=notRunning]')
    && !document.querySelector('[data-testid=stSkeleton]')
    && [...document.querySelectorAll('.stPlotlyChart')].every(chart => chart.querySelector('.main-svg'))
    && [...document.querySelectorAll('.stDataFrame')].every(table => table.querySelector('canvas'))"""
ERRORS = "[data-testid=stException], [data-testid=stAlertContentError]"


@contextmanager
def served(*command: str | Path) -> Iterator[str]:
    """The command ends in its option for the port."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with subprocess.Popen(
        [*command, str(port)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as server:
        time.sleep(6)
        try:
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()


async def load(tab: Page, url: str) -> float:
    start = time.perf_counter()
    await tab.goto(url, timeout=0)
    await tab.wait_for_function(READY, timeout=300_000, polling=50)
    if await tab.locator(ERRORS).count():
        raise RuntimeError(f"{url} shows an error")
    return time.perf_counter() - start


async def tour(tab: Page, url: str, start: int) -> list[float]:
    return [await load(tab, f"{url}/{path}") for path in PATHS[start:] + PATHS[:start]]


async def measure(url: str, empty: str) -> None:
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=shutil.which("chromium"))
        tabs = [await browser.new_page() for _ in range(VISITORS)]
        for path, address in (*((path, f"{url}/{path}") for path in PATHS), ("an empty page", empty)):
            first, *warm = [await load(tabs[0], address) for _ in range(4)]
            print(f"/{path}: first {first:.1f} s, warm {median(warm):.2f} s")
        tours = await asyncio.gather(*(tour(tab, url, 2 * number) for number, tab in enumerate(tabs)))
        loads = [seconds for each in tours for seconds in each]
        print(f"{VISITORS} visitors: {len(loads)} loads without an error, median {median(loads):.1f} s")


def run(folder: Path, archive: Path) -> None:
    program = PROGRAM, "--db", folder / "benchmark.sqlite"
    cost(*program, "import", archive)
    (script := folder / "empty.py").write_text("import streamlit\nstreamlit.title('Empty')\n")
    quiet = "--server.headless=1 --browser.gatherUsageStats=0"
    quiet += " --server.address=127.0.0.1 --browser.serverAddress=127.0.0.1"
    peer = sys.executable, "-m", "streamlit", "run", script, *quiet.split(), "--server.port"
    with served(*program, "serve", "--port") as url, served(*peer) as empty:
        asyncio.run(measure(url, empty))
