"""What the browser tests do to chapter 3's lab, whatever its host."""

import nbformat
from playwright.sync_api import expect

from tests.support import reference

UNPAID = 1 - 0.275
START = reference("schmidt.bornhuetter_ferguson.order_0")["total_reserve"]
ALPHA = [3517, 3981, 4598, 5658, 6214, 6325]
GAMMA = [0.275, 0.522, 0.694, 0.855, 0.958, 1]


def write_notebook(server, name, *cells):
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(
        nbformat.v4.new_notebook(cells=list(cells), metadata=kernel), server.folder / name
    )


def total_of(lab):
    return lab.locator(".rl-readout tr", has_text="Bornhuetter").locator("td").first


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def type_and_drag(page, lab, start=START):
    """Type a prior as the lab shows it, drag it down, and hold the reserve to the formula."""
    entry, grip = lab.locator("[data-entry=alpha_5]"), lab.locator("[data-handle=alpha_5]")
    slider = lab.locator("input[type=range][data-control=alpha_5]")
    entry.fill("7,425")
    entry.press("Enter")
    expect(total_of(lab)).to_have_text(f"{start + UNPAID * 1100:,.0f}")
    grip.hover()
    x, y = middle(grip)
    page.mouse.down()
    page.mouse.move(x, y + 60, steps=6)
    page.mouse.up()
    page.wait_for_function(
        """([entry, grip, range]) => range.value < 6500 && range.value === grip.ariaValueNow
            && entry.value === Number(range.value).toLocaleString("en")""",
        arg=[part.element_handle() for part in (entry, grip, slider)],
    )
    prior = float(slider.input_value())
    expect(total_of(lab)).to_have_text(f"{start + UNPAID * (prior - 6325):,.0f}")
