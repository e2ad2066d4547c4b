from playwright.sync_api import expect

from tests.browser.steps import follow, press, sign_in


def test_files_past_the_server_s_limits_are_held_back_on_their_page(demo, visitor, tmp_path):
    def sized(name, size):
        (tmp_path / name).write_bytes(bytes(size))
        return tmp_path / name

    page = sign_in(visitor(demo), "instructor")
    page.goto("/courses/new/")  # other tests look at the demo course's problems
    page.get_by_label("Title").fill("Uploads")
    page.locator("main button.primary").click()
    follow(page, "Students")
    posts = []
    page.on("request", lambda request: request.method == "POST" and posts.append(request.url))
    follow(page, "Import a roster")
    page.get_by_label("File").set_input_files(sized("class.csv", 6_000_000))
    press(page, "Preview")
    expect(page.get_by_role("alert")).to_contain_text("class.csv is 6 MB, and the limit is 4 MB.")

    follow(page, "Problems")
    refused = {
        "5.1 MB to send, and the limit is 5 MB": [sized(name, 2_499_990) for name in ("a.png", "b.png")],
        "501 files, and the limit is 500": [sized(f"{number}.toml", 1) for number in range(501)],
    }
    for cause, files in refused.items():
        page.get_by_label("Files").set_input_files(files)
        press(page, "Upload")
        expect(page.get_by_role("alert")).to_contain_text(cause)
    assert posts == []

    page.get_by_label("Files").set_input_files(sized("a.png", 4_997_000))
    expect(page.get_by_role("alert")).to_have_count(0)
    press(page, "Upload")
    expect(page.get_by_role("alert")).to_contain_text("Nothing was uploaded: there is no .toml file")

    page.get_by_label("Files").set_input_files({"name": "a.toml", "mimeType": "text/plain", "buffer": b'title = "Tie"'})
    press(page, "Upload")
    follow(page, "Tie")
    page.get_by_text("Attach a picture").click()
    page.get_by_label("PNG or JPEG").set_input_files(sized("photo.png", 6_000_000))
    press(page, "Attach")
    expect(page.locator("#fault")).to_contain_text("The picture is larger than 4 MB.")
