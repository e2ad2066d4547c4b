// The form of answers. It works without this, which previews readings and guards what is not yet sent.

const PAUSE_MS = 250;
export const EDITED = "\n"; // which no field can hold, not even one that was emptied
const form = document.getElementById("answers");

// A drawing keeps its text in such a field, and must hear when the page changes it.
function textField(input) {
  const tell = () => input.dispatchEvent(new Event("answers:set"));
  return {
    get value() { return input.value; },
    set value(text) { input.value = text; tell(); },
    get locked() { return input.readOnly; },
    set locked(on) { input.readOnly = on; tell(); },
  };
}

function optionsField(inputs) {
  return {
    get value() { return inputs.filter((input) => input.checked).map((input) => input.value).join(", "); },
    set value(text) { for (const input of inputs) input.checked = text.split(", ").includes(input.value); },
    get locked() { return inputs[0].disabled; },
    set locked(on) { for (const input of inputs) input.disabled = on; },
  };
}

// `shown` tells the server which text came from it, so that an old tab cannot undo a newer answer.
export const parts = [...form.querySelectorAll(".part")].map((box) => {
  const options = [...box.querySelectorAll(".options input")];
  const field = options.length ? optionsField(options) : textField(box.querySelector("input[type=text]"));
  return {
    box,
    field,
    name: box.querySelector("input").name,
    saved: box.dataset.saved, // what the server holds, sent or not
    shown: box.querySelector("input[type=hidden]"),
    clear: box.querySelector(".clear"),
    stored: () => box.querySelector(".verdict").dataset,
  };
});

export function flagEdits() {
  for (const { box, field, clear, saved, stored } of parts) {
    const edited = !field.locked && field.value.trim() !== "" && field.value !== stored().typed;
    box.classList.toggle("edited", edited);
    box.classList.toggle("saved", field.value === saved);
    if (clear) clear.hidden = !edited;
  }
}

function previewAsTyped({ box, field }) {
  const preview = box.querySelector(".preview");
  if (!preview) return;
  let timer;
  box.addEventListener("input", () => {
    clearTimeout(timer);
    preview.classList.add("stale");
    timer = setTimeout(async () => {
      const typed = field.value;
      let html = "";
      try {
        const query = new URLSearchParams({ part: preview.dataset.part, typed });
        const response = await fetch(`${form.dataset.reading}?${query}`, { headers: { "HX-Request": "true" } });
        if (response.ok) html = await response.text();
      } catch {
        // Offline there is no preview, and sending says what is wrong.
      }
      if (typed !== field.value) return;
      preview.innerHTML = html;
      preview.classList.remove("stale");
    }, PAUSE_MS);
  });
}

for (const part of parts) {
  part.box.addEventListener("input", () => {
    part.shown.value = EDITED;
    flagEdits();
  });
  part.clear?.addEventListener("click", () => {
    part.field.value = part.stored().typed;
    part.box.querySelector("input").focus();
    part.box.dispatchEvent(new Event("input", { bubbles: true }));
  });
  previewAsTyped(part);
}

form.addEventListener("htmx:afterRequest", ({ detail }) => {
  const sent = detail.requestConfig.verb === "post" && detail.successful;
  for (const part of parts) {
    const { field, shown, stored } = part;
    const { typed, locked } = stored();
    if (sent) part.saved = typed;
    // Emptying a field does not withdraw an answer, so it goes back to the one that stands.
    const emptied = sent && field.value.trim() === "";
    if (emptied || field.value === typed || (field.value && field.value === shown.value)) {
      if (field.value !== typed) field.value = typed;
      shown.value = typed;
    }
    field.locked = locked !== undefined;
  }
  const send = document.getElementById("send");
  if (send) send.hidden = parts.every(({ field }) => field.locked);
  flagEdits();
  if (sent) form.dispatchEvent(new Event("answers:sent"));
});

flagEdits();

addEventListener("beforeunload", (event) => {
  // Only in a timed exam is saved work sent for the student.
  const atRisk = form.querySelector(form.dataset.draft ? ".edited:not(.saved)" : ".edited");
  if (atRisk && !("leaving" in document.body.dataset)) event.preventDefault();
});
