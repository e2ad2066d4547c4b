// Saves the draft and refreshes the preview as the author types. Without this, each button reloads the page.

const form = document.getElementById("editor");
const byId = (id) => document.getElementById(id);
const IN_PLACE = ["live", "another", "si", "us", "save"];
const PAUSE = 400;

// One request at a time, so that an older draft never lands on a newer one.
let queue = Promise.resolve();
let timer;
let edits = 0;
let savedEdits = 0;
let liveIsQueued = false;
let isPressing = false;

function send(action) {
  clearTimeout(timer);
  if (action === "live" && liveIsQueued) return;
  const focused = document.activeElement?.id;
  if (action === "live") liveIsQueued = true;
  // The reply replaces the fields, and would take with it anything typed meanwhile.
  if (!IN_PLACE.includes(action)) byId("source").inert = true;
  queue = queue.then(() => post(action, focused));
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
    if (!reply.ok) throw new Error();
    if (reply.status === 204) {
      savedEdits = edits;
      location.assign(reply.headers.get("Location"));
      return;
    }
    show(await reply.text(), action, focused, sent);
    if (byId("saved").textContent.trim() === "Draft saved") savedEdits = sent;
  } catch (error) {
    const textContent = error instanceof RangeError ? error.message : "That did not go through. Check your connection, then press Save.";
    byId("saved").textContent = "Not saved";
    byId("fault").replaceChildren(Object.assign(document.createElement("p"), { className: "notice error", textContent }));
  }
  if (!IN_PLACE.includes(action)) byId("source").inert = false;
}

// After a new name, the fields that use it come back too. They wait for a later reply if they would disturb the author.
function isBusy(sent) {
  return edits !== sent || byId("source").inert || isPressing || byId("picture").value || byId("alternative").value ||
    document.activeElement.matches("#source :is([data-is-name], select, summary, button)");
}

function show(html, action, focused, sent) {
  const active = document.activeElement;
  const { value, selectionStart, selectionEnd } = active;
  const open = [...form.querySelectorAll("details[open]")].map((one) => one.id);
  const beside = form.querySelector(".beside");
  const scrolled = beside.scrollTop;
  const pieces = [...new DOMParser().parseFromString(html, "text/html").body.children];
  byId("variant").classList.toggle("stale", !byId("variant").querySelector(".empty"));
  for (const piece of pieces) {
    const old = byId(piece.id);
    if (piece.id === "source" && IN_PLACE.includes(action) && isBusy(sent)) continue;
    if (!piece.hasAttribute("data-inner")) old.replaceWith(piece);
    else if (old.innerHTML !== piece.innerHTML) old.replaceChildren(...piece.childNodes);
  }
  for (const id of open) byId(id)?.setAttribute("open", "");
  beside.scrollTop = scrolled;
  if (/^(add|rows)-/.test(action)) {
    byId(`${action.split("-")[1]}-box`)?.querySelector(":scope > .keys > :last-child :is(input, textarea):enabled")?.select();
  } else if (!active.isConnected || !IN_PLACE.includes(action)) {
    const again = byId(IN_PLACE.includes(action) ? active.id : focused);
    again?.closest("details")?.setAttribute("open", "");
    again?.focus({ preventScroll: true });
    if (again?.type?.startsWith("text") && IN_PLACE.includes(action)) Object.assign(again, { value }).setSelectionRange(selectionStart, selectionEnd);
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
  clearTimeout(timer);
  if (target.hasAttribute("data-reshapes")) send("reshape");
  else {
    byId("undoing").replaceChildren();
    timer = setTimeout(send, PAUSE, "live");
  }
});

form.addEventListener("change", ({ target }) => {
  if (target.matches("[data-is-name]")) send("live");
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
