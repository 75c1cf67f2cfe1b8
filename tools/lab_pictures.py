"""Save a sheet of pictures for each named lab: every question asked and answered, then free play
in the dark theme and on a phone. It needs no Jupyter, and takes seconds.

uv run python -m tools.lab_pictures build/labs bornhuetter_ferguson prior_quality
"""

import argparse
import io
from collections.abc import Iterator
from pathlib import Path

from PIL import Image

from reserving_lib import labs
from reserving_lib.labs.frame import Lab
from tools import browser
from tools.lab_page import PHONE, LabPage

_GAP = 14


def views(shown: LabPage, lab: Lab) -> Iterator[Image.Image]:
    """The lab at each step of its predictions, and then in free play."""
    root = shown.show(lab)

    def picture() -> Image.Image:
        return Image.open(io.BytesIO(root.screenshot()))

    for at in range(len(lab.predictions)):
        yield picture()
        shown.guess()
        yield picture()
        shown.press("Next question" if at + 1 < len(lab.predictions) else "Play freely")
    lab.reset()
    shown.show(lab, dark=True)
    if lab.predictions:
        shown.press("Free play")
    yield picture()
    shown.show(lab, PHONE)
    phone = picture()
    halves = Image.new("RGB", (2 * phone.width + _GAP, phone.height // 2 + 1), "grey")
    halves.paste(phone, (0, 0))
    halves.paste(phone, (phone.width + _GAP, -(phone.height // 2)))
    yield halves


def sheet(pictures: list[Image.Image]) -> Image.Image:
    """Pictures in two columns."""
    rows = [pictures[at : at + 2] for at in range(0, len(pictures), 2)]
    heights = [max(picture.height for picture in row) + _GAP for row in rows]
    width = pictures[0].width + _GAP
    whole = Image.new("RGB", (2 * width, sum(heights)), "grey")
    for at, picture in enumerate(pictures):
        whole.paste(picture, (at % 2 * width, sum(heights[: at // 2])))
    return whole


def main() -> None:
    """Take the pictures, and print their heights and any error of the script."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="+", choices=dir(labs), metavar="lab")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    with browser.browser_page() as page:
        page.set_default_timeout(30_000)
        shown = LabPage(page)
        for name in options.names:
            pictures = list(views(shown, getattr(labs, name)()))
            for part, start in enumerate(range(0, len(pictures), 4), start=1):
                sheet(pictures[start : start + 4]).save(
                    path := options.folder / f"{name}-{part}.png"
                )
                print(path)
            print("  heights:", *(picture.height for picture in pictures[:-1]), *shown.errors)


if __name__ == "__main__":
    main()
