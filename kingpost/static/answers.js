// The form of answers. It works without this, which previews readings and guards what is not yet sent.

import { addOrigin, post } from "./unsaved-edits.js";

const PAUSE_MS = 250;
const EDITED = "\n"; // which no field can hold, not even one that was emptied
const PAGE = crypto.getRandomValues(new Uint32Array(2)).join("-");
const form = document.getElementById("answers");

// Typing is timed by the server's clock, so that the newer of two devices' edits can be told.
let clockOffset = 0;
export function setServerTime(milliseconds) {
  clockOffset = milliseconds - Date.now();
}
const [arrival] = performance.getEntriesByType("navigation");
const served = arrival?.serverTiming?.find(({ name }) => name === "now"); // which a browser withholds over plain HTTP
if (served) setServerTime(Number(served.description) + Math.round(performance.now() - arrival.responseStart));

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

export const parts = [...form.querySelectorAll(".part")].map((box) => {
  const options = [...box.querySelectorAll(".options input")];
  const field = options.length ? optionsField(options) : textField(box.querySelector("input[type=text]"));
  const { name } = box.querySelector("input");
  const serverState = () => box.querySelector(".notes").dataset;
  return {
    box,
    field,
    name,
    key: name.replace("part-", ""),
    letter: box.id.replace("part-", ""),
    page: PAGE,
    at: Number(serverState().at ?? 0), // of the latest typing that this page knows of, its own or the server's
    base: serverState().saved, // what the server last said that it holds, sent or not
    saved: serverState().saved, // the field's text when the server last had it
    edit: null, // typing that the server has not acknowledged
    confirmed: true,
    clear: box.querySelector(".clear"),
    serverState,
    stored: () => box.querySelector(".verdict").dataset,
  };
});

export function flagEdits() {
  for (const { box, field, clear, saved, stored, confirmed } of parts) {
    const edited = !field.locked && field.value.trim() !== "" && field.value !== stored().typed;
    box.classList.toggle("edited", edited);
    box.classList.toggle("saved", field.value === saved);
    box.toggleAttribute("data-unconfirmed", !confirmed);
    if (clear) clear.hidden = !edited;
  }
}

function noteEdit(part, confirmed) {
  part.at = Math.max(Date.now() + clockOffset, part.at + 1);
  setEdit(part, confirmed);
}

function setEdit(part, confirmed) {
  part.confirmed = confirmed;
  part.edit = { part: part.key, text: part.field.value, at: part.at, page: part.page, base: part.base, confirmed };
  flagEdits();
  part.box.dispatchEvent(new Event("answers:edited"));
}

// Confirming keeps the time of the typing, or merely leaving an old tab would make its text the newest.
function confirmEdit(part) {
  if (!part.confirmed && !part.field.locked) setEdit(part, true);
}

// Carries on with typing that an earlier page left unsaved.
export function adopt(part, { text, at, page, base, confirmed }) {
  if (part.field.locked || at <= part.at) return;
  part.field.value = text;
  Object.assign(part, { at, page, confirmed, edit: { part: part.key, text, at, page, base, confirmed } });
}

export function acknowledge(edits) {
  for (const edit of edits) {
    const part = parts.find(({ key, page }) => key === edit.part && page === edit.page);
    if (!part) continue;
    part.saved = edit.text;
    part.acknowledged = true;
    if (part.edit?.at === edit.at && (edit.confirmed || !part.edit.confirmed)) part.edit = null;
  }
}

// A field with nothing unsaved follows what another tab or device has put there.
function follow(part) {
  const { saved, page, at = part.at } = part.serverState();
  const acknowledged = part.acknowledged;
  part.acknowledged = false;
  if (part.edit || (at < part.at && !acknowledged)) return;
  part.at = Math.max(part.at, Number(at));
  part.base = saved;
  if (page === part.page || part.field.value === saved) return;
  part.field.value = part.saved = saved;
  part.confirmed = true;
  part.box.querySelector(".preview")?.replaceChildren();
}

export function showNotes(notes) {
  for (const part of parts.filter(({ field }) => !field.locked)) {
    const holder = document.getElementById(`notes-${part.letter}`);
    const fresh = Object.assign(document.createElement("div"), { innerHTML: notes[part.key] }).firstElementChild;
    const shown = holder.firstElementChild;
    // Only what has changed is replaced, so that a screen reader does not repeat it and a button keeps the focus.
    if (fresh.innerHTML === shown.innerHTML) Object.assign(shown.dataset, fresh.dataset);
    else shown.replaceWith(fresh);
    follow(part);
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

function putIn(part, text) {
  part.field.value = text;
  part.box.querySelector("input").focus();
  part.box.dispatchEvent(new Event("input", { bubbles: true }));
  confirmEdit(part);
}

for (const part of parts) {
  part.box.addEventListener("input", ({ target }) => noteEdit(part, target.type === "radio"));
  part.box.addEventListener("focusout", ({ relatedTarget }) => {
    // A look at a calculator in another window leaves the field active, and the edit unfinished.
    if (!part.box.contains(relatedTarget ?? document.activeElement)) confirmEdit(part);
  });
  part.clear?.addEventListener("click", () => putIn(part, part.stored().typed));
  part.box.addEventListener("click", ({ target }) => {
    const notice = target.matches("button") && target.closest("[data-other]");
    if (!notice) return;
    if (target.value === "use") putIn(part, notice.dataset.text);
    else part.box.querySelector("input").focus();
    notice.remove();
    post(form.dataset.draft ?? form.dataset.sketches, form.elements.work.value, [], { dismiss: notice.dataset.other });
  });
  previewAsTyped(part);
  if (part.field.value !== part.saved && !part.field.locked) noteEdit(part, false);
}

// `shown` tells the server which text came from it, so that an old tab cannot undo a newer answer.
let sending = [];
form.addEventListener("htmx:configRequest", ({ detail }) => {
  if (detail.verb !== "post") return;
  sending = parts.filter(({ edit }) => edit).map(({ edit }) => ({ ...edit, confirmed: true }));
  for (const { key, edit, saved } of parts) detail.formData.set(`shown-${key}`, edit ? EDITED : saved);
  for (const edit of sending) addOrigin(detail.formData, edit);
});

form.addEventListener("htmx:afterRequest", ({ detail }) => {
  const sent = detail.requestConfig.verb === "post" && detail.successful;
  const accepted = sent && !document.getElementById("refusal").textContent.trim();
  const taken = accepted ? sending.filter(({ part }) => detail.requestConfig.formData.has(`part-${part}`)) : [];
  acknowledge(taken);
  for (const part of parts) {
    const { typed, locked } = part.stored();
    if (accepted && !part.edit) part.confirmed = true;
    // Emptying a field does not withdraw an answer, so it goes back to the one that stands.
    if (sent && part.field.value.trim() === "" && typed) part.field.value = part.saved = typed;
    if (detail.successful) follow(part);
    part.field.locked = locked !== undefined;
  }
  const send = document.getElementById("send");
  if (send) send.hidden = parts.every(({ field }) => field.locked);
  flagEdits();
  if (sent) form.dispatchEvent(new CustomEvent("answers:sent", { detail: taken }));
});

flagEdits();

addEventListener("beforeunload", (event) => {
  // Only in a timed exam is saved work sent for the student.
  const atRisk = form.querySelector(form.dataset.draft ? ".edited:not(.saved)" : ".edited");
  if (atRisk && !("leaving" in document.body.dataset)) event.preventDefault();
});
