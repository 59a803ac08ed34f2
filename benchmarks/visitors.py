"""A class arrives at once: does everyone get a working page of their own, and what does it cost?

    python -m benchmarks.visitors

By default 100 visitors arrive within ten seconds, spread over all the lessons. Three of them are
real browsers. The rest are light clients, which leave the cores to the server. Processor time and
memory are those of the server, its warm process and its kernels. Needs the test tools and Chromium.
"""

import argparse
import asyncio
import statistics
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil
from playwright.async_api import async_playwright, expect

from benchmarks.light_visitor import PATIENCE, LightVisitor
from fireworkbench._serving import notebooks
from tests.serving.servers import CHROMIUM_FLAGS, SCREEN, Server, chromium

ARRIVAL_SECONDS = 10
PICTURE = ".fw-panel .fw-charts img"
GIVEN_UP = '#fw-notice:not([hidden]):not(:has-text("Trying again"))'
SETTLED = "body:not(.fw-loading):not(.fw-lost):not(:has(.fw-busy, .fw-refining))"


def total(server, measure):
    """The sum of `measure(process)` over the server and all that it has started."""
    found = 0
    for process in (server.process, *server.process.children(recursive=True)):
        with suppress(psutil.NoSuchProcess):
            found += measure(process)
    return found


def megabytes(process):
    """Pages that processes share are counted once, where the system can tell (PSS)."""
    memory = process.memory_full_info()
    return getattr(memory, "pss", memory.uss) / 2**20


def processor_seconds(process):
    return sum(process.cpu_times()[:2])


def holdings(server, temporary):
    """What must be the same after the class as before it."""
    return {
        "kernels": len(server.kernels()),
        "temporary files": sum(not path.is_dir() for path in temporary.rglob("*")),
        "open files": server.process.num_fds() if psutil.POSIX else 0,
    }


async def come_to_rest(server, kernels):
    """Wait until the pool is full again and the kernels have stopped working."""
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        before = total(server, processor_seconds)
        await asyncio.sleep(2)
        busy = abs(total(server, processor_seconds) - before) > 0.2 + 0.002 * kernels
        if len(server.kernels()) == kernels and not busy:
            return
    sys.exit(f"{len(server.kernels())} kernels are left; there should be {kernels} at rest.")


class BrowserVisitor:
    def __init__(self, page):
        self.page, self.errors = page, []
        self.box = page.locator(".fw-panel .fw-number input:visible").first
        page.set_default_timeout(1000 * PATIENCE)
        page.on("pageerror", self._fail)

    def _fail(self, error):
        self.errors.append(error)

    @classmethod
    async def arrive(cls, browser):
        return cls(await browser.new_page(viewport=SCREEN))

    async def open(self, url):
        """Returns when the first figure is on the screen."""
        await self.page.goto(url, wait_until="commit")
        await self.page.locator(f"{PICTURE}, {GIVEN_UP}, .fw-fault").first.wait_for()
        if not await self.page.locator(PICTURE).count():
            sys.exit(f"{url} did not open: {await self.page.inner_text('#fw-notice')}")

    async def type_own_value(self, number):
        """Type what nobody else does. The refusal quotes it, which shows whose kernel answered."""
        self.example, self.own = await self.box.input_value(), f"visitor-{number}-"
        await self.box.fill(self.own)
        await self.box.press("Enter")
        await expect(self.page.locator(".fw-panel").first).to_contain_text(self.own)

    async def check(self):
        text = await self.page.locator("main").inner_text()
        alone = text.count("visitor-") == text.count(self.own) > 0
        alone &= await self.box.input_value() == self.own
        await self.box.fill(self.example)
        await self.box.press("Enter")
        await expect(self.page.locator(".fw-panel").first).not_to_contain_text(self.own)
        await self.page.locator(f"{SETTLED} {PICTURE}").first.wait_for()
        return alone and not self.errors

    async def leave(self):
        await self.page.goto("about:blank")


async def timed(visitor, url, delay=0.0):
    """Seconds from a visitor's own arrival until their page shows its first figure."""
    await asyncio.sleep(delay)
    start = time.perf_counter()
    await visitor.open(url)
    return time.perf_counter() - start


async def time_single_pages(browser, server, names, idle):
    print("Seconds to open a preheated page, with the browser's cache empty and then full:")
    for name in names:
        visitor, seconds = await BrowserVisitor.arrive(browser), []
        for _ in range(2):
            seconds.append(await timed(visitor, server.page(name)))
            await visitor.leave()
            await come_to_rest(server, idle)
        await visitor.page.close()
        print(f"  {name:<32}{seconds[0]:5.1f}{seconds[1]:6.1f}", flush=True)


async def scripts_of_a_page(browser, server, name):
    """The addresses of the scripts, styles and fonts that a browser fetches for a page."""
    visitor, fetched = await BrowserVisitor.arrive(browser), []
    visitor.page.on("response", lambda response: fetched.append(response.url))
    await visitor.open(server.page(name))
    await visitor.leave()
    await visitor.page.close()
    files = ("/voila/static/", "/voila/templates/", "/voila/labextensions/")
    return [url for url in fetched if any(part in url for part in files)]


async def crowd(browser, server, names, temporary, args):
    idle, count = len(server.kernels()), args.visitors
    scripts = await scripts_of_a_page(browser, server, names[0])
    await come_to_rest(server, idle)
    light = [LightVisitor(server.url, scripts) for _ in range(count - args.browsers)]
    visitors, real = light[:], []
    for number in range(args.browsers):
        real.append((2 * number + 1) * count // (2 * args.browsers))
        visitors.insert(real[-1], await BrowserVisitor.arrive(browser))
    held = holdings(server, temporary)
    memory, work = total(server, megabytes), total(server, processor_seconds)
    own_work = processor_seconds(server.process)

    delays = [ARRIVAL_SECONDS * number / count for number in range(count)]
    pages = [server.page(names[number % len(names)]) for number in range(count)]
    waits = await asyncio.gather(*map(timed, visitors, pages, delays))
    served_at = [delay + wait for delay, wait in zip(delays, waits, strict=True)]
    print(f"{count} visitors arrived within {ARRIVAL_SECONDS} s. From the first arrival:")
    print(f"  half were served in {statistics.median(served_at):.1f} s,", end=" ")
    print(f"and all in {max(served_at):.1f} s")
    print(f"  own wait: median {statistics.median(waits):.1f} s, longest {max(waits):.1f} s")
    print(f"  own wait of the real browsers: {[round(waits[number], 1) for number in real]} s")
    await come_to_rest(server, idle + count)
    each = (total(server, processor_seconds) - work) / count
    own = (processor_seconds(server.process) - own_work) / count
    print(f"Processor time for each visitor: {each:.2f} s, of which {own:.2f} s in the web server")
    print(f"Memory for each visitor: {(total(server, megabytes) - memory) / count:.0f} MB")

    await asyncio.gather(*(v.type_own_value(number) for number, v in enumerate(visitors)))
    served = sum(await asyncio.gather(*(visitor.check() for visitor in visitors)))
    print(f"{served} of {count} had a working page that showed only their own input.", flush=True)
    for visitor in light:
        await visitor.move_slider()
    await come_to_rest(server, idle + count)
    during = total(server, megabytes)
    print(f"Memory for each visitor after moving a slider: {(during - memory) / count:.0f} MB")

    await asyncio.gather(*(visitor.leave() for visitor in visitors))
    for number in real:
        await visitors[number].page.close()
    await come_to_rest(server, idle)
    after, left = total(server, megabytes), holdings(server, temporary)
    print(f"Memory (MB): {memory:.0f} before, {during:.0f} with the class, {after:.0f} after")
    for name in held:
        print(f"{name.capitalize()}: {held[name]} before, {left[name]} after")
    return served == count and after < 1.25 * memory and all(left[k] <= held[k] for k in held)


async def measure(server, names, temporary, args):
    expect.set_options(timeout=1000 * PATIENCE)
    while "are preheated" not in server.log and server.process.poll() is None:
        await asyncio.sleep(1)
    await come_to_rest(server, len(server.kernels()))
    print(f"Processor time to start and preheat: {total(server, processor_seconds):.0f} s")
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=chromium(), args=CHROMIUM_FLAGS)
        if args.single_pages:
            await time_single_pages(browser, server, names, len(server.kernels()))
        return await crowd(browser, server, names, temporary, args)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--visitors", type=int, default=100)
    parser.add_argument("--browsers", type=int, default=3, help="how many of them are real")
    parser.add_argument("--notebook", help="everyone opens this one, such as 6_your_member")
    parser.add_argument("--single-pages", action="store_true", help="first time each page alone")
    args = parser.parse_args()
    found = (name.removesuffix(".ipynb") for name in notebooks.names_in(notebooks.shipped()))
    names = [args.notebook] if args.notebook else [name for name in found if name != "index"]
    with tempfile.TemporaryDirectory() as folder, Server(env={"TMPDIR": folder}) as server:
        passed = asyncio.run(measure(server, names, Path(folder), args))
        started = server.process.children(recursive=True)
        server.process.terminate()
        server.process.wait(PATIENCE)
        left = [process for process in started if process.is_running()], [*Path(folder).iterdir()]
        print(f"Left after the server stopped: {len(left[0])} processes, {len(left[1])} files")
        print(
            server.log.split("Ctrl-C to stop.")[-1].replace("The pages are preheated.", "").strip()
        )
    return 0 if passed and not any(left) else 1


if __name__ == "__main__":
    sys.exit(main())
