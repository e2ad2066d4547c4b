// Saves the draft and refreshes the preview as the author types. Without this, each button reloads the page.

import { fieldAt, focusOn, placeOf } from "./editor-focus.js";

const form = document.getElementById("editor");
const byId = (id) => document.getElementById(id);
const IN_PLACE = ["live", "another", "si", "us", "save"];
// The author may type on while one of these is under way. Any other that replaces the fields locks them.
const REARRANGES = /^(undo$|remove-|up-)/;
const PAUSE = 400;

// One request at a time, so that an older draft never lands on a newer one.
let queue = Promise.resolve();
let timer;
let edits = 0;
let savedEdits = 0;
let liveIsQueued = false;
let isPressing = false;
let isBehind = false; // the fields still show a name that has been changed
const pending = []; // the actions whose replies will replace the fields

function send(action) {
  clearTimeout(timer);
  if (action === "live" && liveIsQueued) return;
  const focused = document.activeElement?.id;
  if (action === "live") liveIsQueued = true;
  if (!IN_PLACE.includes(action)) pending.push(action);
  lock();
  queue = queue.then(async () => {
    await post(action, focused);
    if (!IN_PLACE.includes(action)) pending.shift();
    lock();
  });
}

// A button names an entry by its place, which the action under way may change.
function lock(actions = pending) {
  byId("source").inert = actions.some((action) => !REARRANGES.test(action));
  for (const button of form.querySelectorAll("#source button, #undo, #picture")) button.inert = actions.length > 0;
}

async function post(action, focused) {
  if (action === "live") liveIsQueued = false;
  const body = new FormData(form);
  const sent = edits;
  body.set("action", action);
  body.set("csrfmiddlewaretoken", document.cookie.match(/(?:^|; )kingpost_csrf=([^;]+)/)?.[1] ?? body.get("csrfmiddlewaretoken"));
  if (action !== "attach") body.delete("picture");
  byId("saved").textContent = action === "publish" ? "Checking…" : "Saving…";
  try {
    if (body.get("picture")?.size > 4e6) throw new RangeError("The picture is larger than 4 MB.");
    const reply = await fetch(location.pathname, { method: "POST", body, headers: { "X-Editor": "1" } });
    if (reply.redirected || reply.status === 403) throw new RangeError("You are signed out. Sign in from another tab, then press Save.");
    if (reply.status === 413) throw new RangeError("That is too large to send. Shorten the text, or choose a smaller file.");
    if (!reply.ok) throw new Error();
    if (reply.status === 204) {
      savedEdits = edits;
      location.assign(reply.headers.get("Location"));
      return;
    }
    const html = await reply.text();
    // The page still holds the text from before the action, so doing it again does it once, with the new typing.
    if (REARRANGES.test(action) && edits !== sent) return post(action, focused);
    show(html, action, focused, sent);
    if (byId("saved").textContent.trim() === "Draft saved") savedEdits = sent;
  } catch (error) {
    const textContent = error instanceof RangeError ? error.message : "That did not go through. Check your connection, then press Save.";
    byId("saved").textContent = "Not saved";
    byId("fault").replaceChildren(Object.assign(document.createElement("p"), { className: "notice error", textContent }));
  }
}

// After a new name, the fields that use it come back too. They wait for a later reply if they would disturb the author.
function isBusy() {
  const active = document.activeElement;
  // A formula that is half typed cannot take the new name yet.
  const isHalfTyped = active.matches("#source input") && active.value !== active.defaultValue;
  return isHalfTyped || pending.length > 0 || isPressing || byId("picture").value ||
    active.matches("#source :is([data-is-name], select, summary, button)");
}

function catchUp() {
  if (!isBehind || isBusy()) return;
  isBehind = false;
  send("live");
}

// The fields that are no part of the draft, such as pins and trial answers.
function asides() {
  return [...form.querySelectorAll(".beside :is(input, textarea)[id], .adding select, #alternative")];
}

// Copies what those fields held into the ones that replace them, and returns each one's replacement.
function carryOver(olds, inPlace) {
  const news = asides();
  // A pin or a trial answer has its given's or step's name in its id, so a renamed one is known by its place.
  const byPlace = (index) => (inPlace && news.length === olds.length ? news[index] : null);
  const successors = new Map(olds.map((old, index) => [old, byId(old.id) ?? byPlace(index)]));
  for (const [old, field] of successors) {
    if (!field || field.value === old.value) continue;
    field.value = old.value;
    if (field.id !== old.id) send("live");
  }
  return successors;
}

function show(html, action, focused, sent) {
  const inPlace = IN_PLACE.includes(action);
  const active = document.activeElement;
  const place = placeOf(active);
  const typedAside = asides().filter((one) => !(action === "attach" && one.id === "alternative"));
  const open = [...form.querySelectorAll("details[open]")].map((one) => one.id);
  const beside = form.querySelector(".beside");
  const scrolled = beside.scrollTop;
  const pieces = [...new DOMParser().parseFromString(html, "text/html").body.children];
  byId("variant").classList.toggle("stale", !byId("variant").querySelector(".empty"));
  isBehind = inPlace && pieces.some((piece) => piece.id === "source") && Boolean(edits !== sent || isBusy());
  for (const piece of pieces) {
    const old = byId(piece.id);
    if (!old || (piece.id === "source" && isBehind)) continue;
    // An Undo that has been pressed still needs its text.
    if (piece.id === "undoing" && inPlace && pending.length > 0) continue;
    if (!piece.hasAttribute("data-inner")) old.replaceWith(piece);
    else if (old.innerHTML !== piece.innerHTML) old.replaceChildren(...piece.childNodes);
  }
  if (!inPlace) lock(pending.slice(1));
  const successors = carryOver(typedAside, inPlace);
  for (const id of open) byId(id)?.setAttribute("open", "");
  beside.scrollTop = scrolled;
  if (/^(add|rows)-/.test(action)) {
    byId(`${action.split("-")[1]}-box`)?.querySelector(":scope > .keys > :last-child :is(input, textarea):enabled")?.select();
  } else if (!inPlace && (active === document.body || active.matches("button"))) {
    focusOn(byId(focused));
  } else if (!active.isConnected) {
    focusOn(successors.get(active) ?? (REARRANGES.test(action) ? fieldAt(place) : byId(place.id)), place);
  }
  markFault();
  dispatchEvent(new Event("resize"));
}

function markFault() {
  byId("at-fault")?.remove();
  for (const field of form.querySelectorAll("[aria-invalid]")) {
    for (const name of ["aria-invalid", "aria-describedby"]) field.removeAttribute(name);
  }
  const { fault, at } = form.querySelector("[data-fault]")?.dataset ?? {};
  const box = byId(`${at}-box`);
  if (!box) return;
  const note = Object.assign(document.createElement("p"), { id: "at-fault", className: "errorlist", textContent: fault });
  if (box.matches("fieldset")) box.querySelector(".keys").before(note);
  else box.append(note);
  byId(at)?.setAttribute("aria-invalid", "true");
  byId(at)?.setAttribute("aria-describedby", "at-fault");
  for (let more = box.closest("details"); more; more = more.parentElement.closest("details")) more.open = true;
}

function selectLine(number) {
  const text = byId("text");
  const lines = text.value.split("\n");
  const start = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
  text.focus();
  text.setSelectionRange(start, start + (lines[number - 1]?.length ?? 0));
  text.scrollTop = ((number - 6) * text.scrollHeight) / lines.length;
}

form.addEventListener("input", ({ target }) => {
  if (target.closest("#attaching, .adding")) return;
  if (target.closest("#source")) edits += 1;
  byId("saved").textContent = "Saving…";
  if (pending.length > 0 && target.closest("#source")) return; // the action under way is sent again with it
  clearTimeout(timer);
  if (target.hasAttribute("data-reshapes")) send("reshape");
  else {
    if (pending.length === 0) byId("undoing").replaceChildren();
    timer = setTimeout(send, PAUSE, "live");
  }
});

form.addEventListener("change", ({ target }) => {
  if (target.matches("[data-is-name]") && pending.length === 0) send("live");
});

form.addEventListener("click", ({ target }) => {
  if (!target.dataset.copyTo) return;
  const field = byId(target.dataset.copyTo);
  field.value = target.previousElementSibling.textContent;
  field.focus();
  send("live");
});

for (const type of ["pointerdown", "pointerup", "pointercancel"]) {
  addEventListener(type, () => (isPressing = type === "pointerdown"));
}

// Later, by when the focus has moved and a pressed button has acted.
for (const type of ["focusout", "pointerup", "pointercancel"]) addEventListener(type, () => setTimeout(catchUp));

// On the document, so that it comes after the confirmation that a button may ask for.
document.addEventListener("submit", (event) => {
  if (event.target !== form || event.defaultPrevented) return;
  event.preventDefault();
  send(event.submitter?.value ?? "save");
});

byId("fault").addEventListener("click", (event) => {
  const line = event.target.closest("a")?.closest("[data-line]")?.dataset.line;
  if (!line) return;
  event.preventDefault();
  selectLine(Number(line));
});

addEventListener("beforeunload", (event) => {
  if (savedEdits !== edits) event.preventDefault();
});

markFault();
