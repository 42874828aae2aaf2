"""What a user does in the Draw tab."""

from playwright.sync_api import expect


def blank_sheet(user):
    """Open an empty drawing, and return the editor."""
    user.tab("Draw")
    user.button("Blank sheet").click()
    expect(user.headline).to_contain_text("My network")
    expect(nodes(user)).to_have_count(0)
    return user.page.get_by_role("application", name="Graph editor")


def nodes(user):
    return user.page.get_by_role("application").get_by_role("button", name="Node ")


def cuts_pane(user):
    return user.page.get_by_role("region", name="Cuts and corners")


def cell(user, name):
    return user.page.get_by_role("textbox", name=name, exact=True).first


def type_into(user, name, text):
    cell(user, name).click()
    user.page.keyboard.press("ControlOrMeta+a")
    user.page.keyboard.press("Backspace")
    for key in text:
        user.page.keyboard.press({"\t": "Tab", "\n": "Enter"}.get(key, key))
