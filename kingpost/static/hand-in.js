// A timed exam's overview: sends the typing that its problems' pages could not, and holds back handing in until it has.

import { clock, millisecondsLeft, setClock } from "./clock.js";
import { send, UnsavedEdits, failureMessage } from "./unsaved-edits.js";

const RETRY_MS = 2000;

const notice = document.getElementById("unsaved");
const form = document.getElementById("hand-in");
const anyway = document.getElementById("hand-in-anyway");
const saving = document.getElementById("saving");
const store = new UnsavedEdits(notice.dataset.storeName);
let handingIn = false;
let flushing;

function listUnsaved(trouble) {
  const rows = store.entries().map(({ label, href, text }) => {
    const row = document.createElement("li");
    const link = Object.assign(document.createElement("a"), { href, textContent: label });
    row.append(link, ": ", Object.assign(document.createElement("code"), { textContent: text.slice(0, 300) || "(emptied)" }));
    return row;
  });
  const list = notice.querySelector("ul");
  if (list.textContent !== rows.map((row) => row.textContent).join("")) list.replaceChildren(...rows);
  notice.hidden = !rows.length;
  if (saving) Object.assign(saving, { textContent: trouble, className: "trouble" });
}

async function sendAll() {
  let trouble = "";
  while (!trouble && store.entries().length) trouble = failureMessage(await send(store, store.entries()));
  listUnsaved(trouble);
  return !trouble;
}

// Whether everything is saved.
const flush = () => (flushing ??= sendAll().finally(() => (flushing = undefined)));

// The page is drawn again once the typing is in, since its counts and warnings are the server's.
async function keepFlushing() {
  const leftOver = store.entries().length || !notice.hidden;
  if (leftOver && (await flush()) && !handingIn) location.reload();
  else setTimeout(keepFlushing, RETRY_MS);
}

async function keepTime() {
  let delay = RETRY_MS;
  try {
    const response = await fetch(clock.dataset.url, { headers: { "HX-Request": "true" } });
    if (response.status === 409) return handingIn || location.reload();
    if (response.ok) delay = setClock(await response.json());
  } catch {
    // Offline, the clock runs on by itself.
  }
  setTimeout(keepTime, delay);
}

form?.addEventListener("submit", async (event) => {
  if (event.submitter === anyway || !store.entries().length) {
    // The confirmation comes after this, and may be declined.
    setTimeout(() => (handingIn = !event.defaultPrevented));
    return;
  }
  event.preventDefault();
  event.stopPropagation();
  handingIn = true;
  saving.textContent = "Saving…";
  if (await flush()) return form.requestSubmit(event.submitter);
  handingIn = anyway.hidden = false;
  notice.scrollIntoView({ block: "center" });
});

keepFlushing();
if (clock) setTimeout(keepTime, Math.min(RETRY_MS, millisecondsLeft() + 100));
