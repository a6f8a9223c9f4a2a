"""The whole dashboard in Chromium."""

import re

import pytest
from playwright.sync_api import expect

from wickbench.dashboard.navigation import SECTIONS

PATHS = [path for pages in SECTIONS.values() for path, _, _ in pages]
IDENTIFIER = re.compile(r"\b[a-z]+_[a-z_]+\b")


def settle(tab):
    expect(tab.locator("h1")).to_be_visible()
    expect(tab.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    expect(tab.get_by_test_id("stSkeleton")).to_have_count(0)


@pytest.mark.parametrize("data", ["built_in_path", "archive_path"])
def test_every_page_without_errors_identifiers_or_outside_requests(serve, tab, request, data):
    url, requests = serve(request.getfixturevalue(data)), []
    tab.on("request", lambda sent: requests.append(sent.url))
    for path in PATHS:
        tab.goto(f"{url}/{path}")
        settle(tab)
        assert tab.locator("[data-testid=stException], [data-testid=stAlertContentError]").count() == 0, path
        texts = tab.locator("p, th, td, [data-testid=stText], svg text").all_text_contents()
        assert [text for text in texts if IDENTIFIER.search(text)] == [], path
    assert [sent for sent in requests if sent.startswith("http") and not sent.startswith(url)] == []


def test_from_an_answer_to_its_paper_with_the_selection_in_the_url(serve, tab, archive_path):
    tab.goto(f"{serve(archive_path)}/?fluid=ethanol&unit=C")
    field = tab.get_by_role("spinbutton", name="Temperature [°C]")
    expect(field).to_have_value("40")
    field.fill("60")
    field.press("Enter")
    expect(tab).to_have_url(re.compile(r"T=333\.15"))
    for link, title in (("Scores", "Scores"), ("Lee-Kesler", "Points"), ("Open this paper", "Papers")):
        settle(tab)
        tab.get_by_test_id("stMain").get_by_role("link", name=link).first.click()
        expect(tab.locator("h1")).to_have_text(title)
        if title == "Points":
            expect(tab).to_have_url(re.compile("class=polar-organic"))
            tab.goto(tab.url + "&evidence=measured&unit=C")
    expect(tab.get_by_role("link", name="Read the paper")).to_have_attribute(
        "href", re.compile(r"^https://doi\.org/10\.")
    )
    expect(tab.get_by_role("radio", name="°C")).to_be_checked()


def test_an_unknown_fluid_and_the_downloads(serve, tab, built_in_path):
    url = serve(built_in_path)
    tab.goto(f"{url}/fluid?fluid=watre")
    expect(tab.get_by_text("did you mean water")).to_be_visible()
    tab.goto(f"{url}/fluid?view=property_table")
    for button, start in (("CSV", "\ufefffluid,property"), ("Report (HTML)", "<!DOCTYPE html>")):
        with tab.expect_download() as download:
            tab.get_by_test_id("stDownloadButton").filter(has_text=button).get_by_role("button").click()
        assert download.value.path().read_text().startswith(start)
