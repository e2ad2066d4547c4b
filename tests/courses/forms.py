"""Sending a page's own form, as a browser would, perhaps long after the page was drawn."""

from html.parser import HTMLParser


class _Forms(HTMLParser):
    def __init__(self):
        super().__init__()
        self.forms, self._open = [], None

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "form":
            self.forms.append({"action": given.get("action"), "fields": {}, "buttons": []})
        if not self.forms or "disabled" in given:
            return
        form, name = self.forms[-1], given.get("name")
        if tag == "button":
            form["buttons"].append((name, given.get("value")))
        elif tag in ("textarea", "select"):
            self._open = (tag, name)
            form["fields"][name] = [""]
        elif tag == "option" and "selected" in given:
            form["fields"][self._open[1]] = [given["value"]]
        elif tag == "input" and name and (given.get("type") not in ("checkbox", "radio") or "checked" in given):
            form["fields"].setdefault(name, []).append(given.get("value", "on" if "checked" in given else ""))

    def handle_data(self, text):
        if self._open and self._open[0] == "textarea":
            self.forms[-1]["fields"][self._open[1]] = [text.removeprefix("\n").replace("\n", "\r\n")]

    def handle_endtag(self, tag):
        if self._open and tag == self._open[0]:
            self._open = None


class Tab:
    """A page that stays open, whatever happens elsewhere."""

    def __init__(self, person, url, response=None):
        response = response or person.client.get(url, follow=True)
        assert response.status_code == 200
        self.person, self.html, self.context = person, response.text, response.context
        self.url = response.redirect_chain[-1][0] if response.redirect_chain else url
        self.text = " ".join(response.text.split())

    def form(self, having):
        """The first that has this field or button, given as a name or as a name and its value."""
        (parser := _Forms()).feed(self.html)
        for form in parser.forms:
            pairs = [*form["buttons"], *((name, v) for name, values in form["fields"].items() for v in values)]
            if having in pairs or having in dict(pairs):
                return form
        raise AssertionError(f"No form has {having}")

    def send(self, having, **changes):
        """Returns the page that follows."""
        form = self.form(having)
        pressed = dict([having]) if having in form["buttons"] else {}
        url = form["action"] or self.url
        return Tab(self.person, url, self.person.client.post(url, form["fields"] | pressed | changes, follow=True))
