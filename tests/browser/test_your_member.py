"""Notebook 6 in a real browser: from a room to a solved protection."""

from playwright.sync_api import expect

from fireworkbench.assessment import Compartment, Loads, design
from fireworkbench.members import Protection, SteelColumn


def test_a_steel_column_goes_from_its_room_to_a_solved_protection(voila, page):
    page.goto(voila.page("6_your_member"))
    page.wait_for_selector("body:not(.fw-loading) .fw-answer")
    answer = page.locator(".fw-answer").first
    expect(answer).to_contain_text("does not meet the target of 1.87")
    typed = {
        "profile": "uc 254x254x89",
        "room_length": "20",
        "room_width": "12",
        "window_width": "16",
    }
    for field, text in typed.items():
        box = page.locator(f".fw-field-{field} input").first
        box.fill(text)
        box.press("Enter")
    page.locator(".fw-field-solve_for select").select_option(label="Protection, cover or width")

    column = SteelColumn(
        "UC 254x254x89", 4000, 355, Protection.spray(25), eccentricity=10, axis="weak"
    )
    room = Compartment(20, 12, 3.1, window_width=16, window_height=1.8)
    solved = design(column, Loads(740, 280), room, solve_for="protection")
    expect(answer).to_contain_text(f"passes is {solved.value:g} mm")
    expect(answer).to_contain_text("against the target of 1.61")
    for title in "The room", "The section", "Temperatures":
        expect(page.locator(f".fw-main img[alt^='{title}']")).to_be_visible()

    # Another kind of member keeps the room and the section.
    page.locator(".fw-field-solve_for select").select_option(index=0)
    page.locator(".fw-field-member select").select_option(label="Steel beam")
    expect(answer).to_contain_text("UC 254x254x89 beam")
    expect(answer).to_contain_text("target of 1.61")
    expect(page.locator(".fw-field-room_length input")).to_have_value("20")
    assert page.errors == []
