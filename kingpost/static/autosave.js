// Saves some parts of the form of answers as they change, without sending them to be marked.

import { EDITED, flagEdits } from "./answers.js";

const PAUSE_MS = 400;
const RETRY_MS = 2000;

const form = document.getElementById("answers");
const saving = document.getElementById("saving");

function tell(text, trouble = false) {
  if (saving.textContent !== text) saving.textContent = text;
  saving.classList.toggle("trouble", trouble);
}

// `onSaved` may return how soon to ask the server again, even with nothing new to save.
export function autosave(url, parts, { done = "", isUrgent, onSaved, onRefused } = {}) {
  const shelf = `kingpost-typing-${form.elements.work.value}`;
  const unsaved = () => parts.filter(({ field, saved }) => !field.locked && field.value !== saved);
  let timer;
  let busy = false;

  // What the server has not yet got outlasts a reload, in the browser's own storage where that is allowed.
  function shelve() {
    const typing = Object.fromEntries(unsaved().map(({ name, field }) => [name, field.value]));
    try {
      if (unsaved().length) localStorage.setItem(shelf, JSON.stringify(typing));
      else localStorage.removeItem(shelf);
    } catch {}
  }

  function unshelve() {
    try {
      const typing = JSON.parse(localStorage.getItem(shelf)) ?? {};
      for (const { name, field, shown } of parts) {
        if (name in typing && !field.locked) [field.value, shown.value] = [typing[name], EDITED];
      }
    } catch {}
  }

  function saveIn(delay) {
    clearTimeout(timer);
    if (delay !== undefined) timer = setTimeout(save, delay);
  }

  // One request at a time, so that older typing never lands on newer.
  async function save() {
    if (busy) return;
    const sending = unsaved().map((part) => [part, part.field.value]);
    if (!sending.length && !onSaved) return shelve(), tell(done);
    busy = true;
    const token = document.cookie.match(/(?:^|; )kingpost_csrf=([^;]+)/)?.[1] ?? form.elements.csrfmiddlewaretoken.value;
    const body = new URLSearchParams({ csrfmiddlewaretoken: token, work: form.elements.work.value });
    for (const [part, text] of sending) body.set(part.name, text);
    let delay = RETRY_MS;
    try {
      const options = { body, keepalive: true, headers: { "HX-Request": "true" }, signal: AbortSignal.timeout(10000) };
      const response = await fetch(url, { method: "POST", ...options });
      if (response.status === 409) {
        if (onRefused) return onRefused();
        tell((await response.json()).refusal, true);
        delay = undefined;
      } else if (response.ok) {
        const reply = await response.json();
        for (const [part, text] of sending) part.saved = text;
        const again = onSaved?.(reply);
        delay = unsaved().length ? 0 : again;
        if (!unsaved().length) tell(done);
      } else {
        const signedOut = [401, 403].includes(response.status);
        tell(signedOut ? "Not saved: sign in again from another tab" : "Not saved: trying again", true);
      }
    } catch {
      tell("Not saved: no connection. Keep this page open", true);
    }
    busy = false;
    shelve();
    flagEdits();
    saveIn(delay);
  }

  form.addEventListener("input", () => {
    shelve();
    if (done && !saving.classList.contains("trouble")) tell("Saving…");
    saveIn(isUrgent?.() ? 0 : PAUSE_MS);
  });
  // Sending the answers replaces the saved typing, even if that had moved on.
  form.addEventListener("answers:sent", () => saveIn(0));
  addEventListener("online", () => saveIn(0));
  document.addEventListener("visibilitychange", save);
  unshelve();
  flagEdits();
  save();
}
