// A timed exam: shows the server's clock, and saves typing as it goes.

const PAUSE_MS = 400;
const RETRY_MS = 2000;
const HEARTBEAT_MS = 20000;

const clock = document.getElementById("clock");
const saving = document.getElementById("saving");
const form = document.getElementById("answers");
let endsAt = Date.now() + 1000 * Number(clock.dataset.seconds);

function tick() {
  const left = Math.max(Math.ceil((endsAt - Date.now()) / 1000), 0);
  const two = (number) => String(number).padStart(2, "0");
  const hours = left >= 3600 ? `${Math.floor(left / 3600)}:` : "";
  clock.querySelector("[role=timer]").textContent = `${hours}${two(Math.floor(left / 60) % 60)}:${two(left % 60)} left`;
  clock.classList.toggle("short", left <= 300);
  if (left === 300 || left === 60) document.getElementById("warning").textContent = `Minutes left: ${left / 60}`;
  return left;
}

function leave() {
  document.body.dataset.leaving = "";
  location.assign(clock.dataset.overview);
}

async function autosave() {
  const { parts, flagEdits } = await import("./answers.js");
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
        if (name in typing && !field.locked) [field.value, shown.value] = [typing[name], ""];
      }
    } catch {}
  }

  function tell(text, trouble = false) {
    if (saving.textContent !== text) saving.textContent = text;
    saving.classList.toggle("trouble", trouble);
  }

  function saveIn(delay) {
    clearTimeout(timer);
    timer = setTimeout(save, delay);
  }

  // One request at a time, so that older typing never lands on newer.
  async function save() {
    if (busy) return;
    busy = true;
    const sending = unsaved().map((part) => [part, part.field.value]);
    const token = document.cookie.match(/(?:^|; )kingpost_csrf=([^;]+)/)?.[1] ?? form.elements.csrfmiddlewaretoken.value;
    const body = new URLSearchParams({ csrfmiddlewaretoken: token, work: form.elements.work.value });
    for (const [part, text] of sending) body.set(part.name, text);
    let delay = RETRY_MS;
    try {
      const options = { body, keepalive: true, headers: { "HX-Request": "true" }, signal: AbortSignal.timeout(10000) };
      const response = await fetch(form.dataset.draft, { method: "POST", ...options });
      if (response.status === 409) return leave();
      if (response.ok) {
        endsAt = Date.now() + 1000 * (await response.json()).secondsLeft;
        for (const [part, text] of sending) part.saved = text;
        delay = unsaved().length ? 0 : Math.min(HEARTBEAT_MS, Math.max(endsAt - Date.now(), 0) + 100);
        if (!unsaved().length) tell("All typing is saved");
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
    if (!saving.classList.contains("trouble")) tell("Saving…");
    saveIn(endsAt - Date.now() < 10000 ? 0 : PAUSE_MS);
  });
  // Sending the answers replaces the saved typing, even if that had moved on.
  form.addEventListener("answers:sent", () => saveIn(0));
  addEventListener("online", () => saveIn(0));
  document.addEventListener("visibilitychange", save);
  unshelve();
  flagEdits();
  save();
}

tick();
const ticking = setInterval(() => {
  // With a form, it is the server that says when the time is up: extra time may have been given.
  if (!tick() && !form) {
    clearInterval(ticking);
    leave();
  }
}, 250);
if (form) autosave();
