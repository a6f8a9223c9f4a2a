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


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def served(*command: str | Path) -> Iterator[str]:
    """The command ends in its option for the port."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with subprocess.Popen(
        [*command, str(port)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as server:
        try:
            while server.poll() is None and not is_listening(port):
                time.sleep(0.02)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()


async def load(tab: Page, url: str) -> float:
    start = time.perf_counter()
    await tab.goto(url, timeout=0)
    await tab.wait_for_function(READY, timeout=300_000, polling=20)
    if await tab.locator(ERRORS).count():
        raise RuntimeError(f"{url} shows an error")
    return time.perf_counter() - start


async def tour(tab: Page, url: str, start: int) -> list[float]:
    return [await load(tab, f"{url}/{path}") for path in PATHS[start:] + PATHS[:start]]


async def redraw(tab: Page, url: str) -> float:
    """Time a change of the calculator's length, to sizes that nobody has asked for yet."""
    await load(tab, f"{url}/limits?ask=limits")
    seconds = []
    for length in range(120, 190, 10):
        field = tab.get_by_role("textbox", name="Adiabatic length")
        before = await tab.locator("h5").inner_text()
        await field.fill(str(length))
        start = time.perf_counter()
        await field.press("Enter")
        await tab.wait_for_function("text => document.querySelector('h5').innerText != text", arg=before)
        await tab.wait_for_function(READY, polling=20)
        seconds.append(time.perf_counter() - start)
    return median(seconds)


async def measure(program: list[str | Path], peer: list[str | Path], visitors: int = VISITORS) -> None:
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=shutil.which("chromium"))
        tab = await browser.new_page()
        for name, command, paths in (("an empty page", peer, [""]), ("Wickbench", program, PATHS)):
            start = time.perf_counter()
            with served(*command) as url:
                print(f"{name}: listens after {time.perf_counter() - start:.1f} s")
                for path in paths:
                    first, *warm = [await load(tab, f"{url}/{path}") for _ in range(4)]
                    print(f"/{path}: first {first:.1f} s, warm {median(warm):.2f} s")
                if command is program:
                    print(f"a changed pipe: {await redraw(tab, url):.2f} s")
                    tabs = [await browser.new_page() for _ in range(visitors)]
                    tours = await asyncio.gather(*(tour(each, url, 2 * at) for at, each in enumerate(tabs)))
        if loads := [seconds for each in tours for seconds in each]:
            print(f"{visitors} visitors: {len(loads)} loads without an error, median {median(loads):.1f} s")


def run(folder: Path, archive: Path) -> None:
    program = PROGRAM, "--db", folder / "benchmark.sqlite"
    cost(*program, "import", archive)
    (script := folder / "empty.py").write_text("import streamlit\nstreamlit.title('Empty')\n")
    quiet = "--server.headless=1 --browser.gatherUsageStats=0"
    quiet += " --server.address=127.0.0.1 --browser.serverAddress=127.0.0.1"
    peer = sys.executable, "-m", "streamlit", "run", script, *quiet.split(), "--server.port"
    asyncio.run(measure([*program, "serve", "--port"], list(peer)))
