// Saves some parts of the form of answers as they change, without sending them to be marked.

import { acknowledge, adopt, flagEdits, showNotes } from "./answers.js";
import { post, send, failureMessage } from "./unsaved-edits.js";

const PAUSE_MS = 400;
const RETRY_MS = 2000;

const form = document.getElementById("answers");
const saving = document.getElementById("saving");

export function tell(text, trouble = false) {
  if (saving.textContent !== text) saving.textContent = text;
  saving.classList.toggle("trouble", trouble);
}

// The first release kept a problem's unsaved typing under one key, with no times.
function adoptLegacyEdits(work, parts) {
  try {
    const typing = JSON.parse(localStorage.getItem(`kingpost-typing-${work}`)) ?? {};
    for (const part of parts.filter(({ name, field }) => name in typing && !field.locked)) {
      part.field.value = typing[part.name];
      part.box.dispatchEvent(new Event("input", { bubbles: true }));
    }
    localStorage.removeItem(`kingpost-typing-${work}`);
  } catch {}
}

// It sends all that is in the store, from whichever problem. `onSaved` may return how soon to ask the server again,
// even with nothing new to save.
export function autosave(url, parts, store, { done = "", isUrgent, onSaved, onRefused, onElsewhere } = {}) {
  const work = form.elements.work.value;
  const entryOf = ({ edit, letter }) => ({ ...edit, url, work, label: `Problem ${form.dataset.number} (${letter})`, href: `${location.pathname}#part-${letter}` });
  let timer;
  let busy = false;

  // This page's own edits are taken from the page, since another tab may have sent them and cleared the store.
  function unsaved() {
    const own = parts.filter(({ edit, field }) => edit && !field.locked).map(entryOf);
    const isOwn = (entry) => own.some(({ part, page }) => entry.work === work && entry.part === part && entry.page === page);
    return [...store.entries().filter((entry) => !isOwn(entry)), ...own].sort((a, b) => a.at - b.at);
  }

  function saveIn(delay) {
    clearTimeout(timer);
    if (delay !== undefined) timer = setTimeout(save, delay);
  }

  async function save() {
    if (busy) return;
    const entries = unsaved();
    if (!entries.length && !onSaved) return tell(done);
    busy = true;
    let own;
    const hear = (reply, batch) => {
      own = reply;
      if (reply.status !== 200) return;
      acknowledge(batch);
      showNotes(reply.notes);
    };
    const sending = send(store, entries, (reply, batch) => (batch[0].work === work ? hear : onElsewhere)?.(reply, batch));
    if (!entries.some((entry) => entry.work === work)) hear(await post(url, work, []), []);
    const replies = [...(await sending), own];
    if (own.status === 409 && onRefused) return onRefused();
    const trouble = failureMessage(replies);
    const again = own.status === 200 ? onSaved?.(own) : undefined;
    busy = false;
    if (trouble) tell(trouble, true);
    else if (!unsaved().length) tell(done);
    flagEdits();
    saveIn(own.status === 409 ? undefined : trouble ? RETRY_MS : unsaved().length ? 0 : again);
  }

  for (const part of parts) {
    part.box.addEventListener("answers:edited", () => {
      store.put(entryOf(part));
      if (done && !saving.classList.contains("trouble")) tell("Saving…");
      saveIn(part.edit.confirmed || isUrgent?.() ? 0 : PAUSE_MS);
    });
    const kept = store.entries().findLast((entry) => entry.work === work && entry.part === part.key);
    if (part.edit) store.put(entryOf(part));
    else if (kept) adopt(part, kept);
  }
  form.addEventListener("answers:sent", ({ detail: edits }) => {
    for (const edit of edits) store.remove({ ...edit, work, confirmed: true });
    saveIn(0);
  });
  addEventListener("online", () => saveIn(0));
  document.addEventListener("visibilitychange", save);
  adoptLegacyEdits(work, parts);
  flagEdits();
  save();
}
