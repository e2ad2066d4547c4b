// Every page works without this. It adds confirmations, and guards answers that are not yet sent.

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

// Signing in again in another tab replaces the token that this page was made with.
document.addEventListener("htmx:configRequest", ({ detail }) => {
  const token = document.cookie.match(/(?:^|; )kingpost_csrf=([^;]+)/)?.[1];
  if (token && detail.verb === "post") detail.formData.set("csrfmiddlewaretoken", token);
});

// A screen reader would announce a verdict again each time the same text was put back.
document.addEventListener("htmx:oobBeforeSwap", ({ detail }) => {
  const incoming = detail.fragment.firstElementChild ?? detail.fragment;
  if (detail.target.hasAttribute("aria-live") && detail.target.innerHTML === incoming.innerHTML) {
    detail.shouldSwap = false;
  }
});

// What is too wide for the page scrolls, and a keyboard must be able to reach it.
function reachScrollers() {
  for (const box of document.querySelectorAll(".scrolls")) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
    else box.removeAttribute("tabindex");
  }
}
for (const name of ["resize", "toggle", "htmx:afterSettle"]) addEventListener(name, reachScrollers, true);
document.fonts.addEventListener("loadingdone", reachScrollers);
reachScrollers();

const zone = document.querySelector("select[name=time_zone]");
if (zone && !zone.value) {
  zone.value = Intl.DateTimeFormat().resolvedOptions().timeZone;
  zone.value ||= "";
}

function warn(box, text) {
  const notice = Object.assign(document.createElement("p"), { className: "notice error", textContent: text });
  notice.setAttribute("role", "alert");
  box.replaceChildren(notice);
}

const answers = document.getElementById("answers");

for (const name of ["htmx:sendError", "htmx:responseError", "htmx:timeout"]) {
  document.addEventListener(name, ({ detail }) => {
    const signedOut = [401, 403].includes(detail.xhr.status);
    if (detail.elt === answers) {
      const next = signedOut ? "You are signed out. Sign in from another tab" : "Check your connection";
      warn(document.getElementById("refusal"), `These answers may not have arrived. ${next}, then send them again.`);
    } else if (!detail.elt.getAttribute("hx-trigger")?.startsWith("every")) {
      warn(document.getElementById("messages"), "That did not go through. Reload the page and try again.");
    }
  });
}

if (answers) {
  // `shown` tells the server which text came from it, so that an old tab cannot undo a newer answer.
  const parts = [...answers.querySelectorAll(".part")].map((box) => ({
    box,
    field: box.querySelector("input[type=text]"),
    shown: box.querySelector("input[type=hidden]"),
    stored: () => box.querySelector(".verdict").dataset,
  }));

  function flagEdits() {
    for (const { box, field, stored } of parts) {
      box.classList.toggle("edited", !field.readOnly && field.value.trim() !== "" && field.value !== stored().typed);
    }
  }

  for (const { field, shown } of parts) {
    field.addEventListener("input", () => {
      shown.value = "";
      flagEdits();
    });
  }

  answers.addEventListener("htmx:afterRequest", ({ detail }) => {
    const sent = detail.requestConfig.verb === "post" && detail.successful;
    for (const { field, shown, stored } of parts) {
      const { typed, locked } = stored();
      // Emptying a field does not withdraw an answer, so it goes back to the one that stands.
      const emptied = sent && field.value.trim() === "";
      if (emptied || field.value === typed || (field.value && field.value === shown.value)) {
        if (field.value !== typed) field.value = typed;
        shown.value = typed;
      }
      field.readOnly = locked !== undefined;
    }
    const send = document.getElementById("send");
    if (send) send.hidden = parts.every(({ field }) => field.readOnly);
    flagEdits();
  });

  addEventListener("beforeunload", (event) => {
    if (answers.querySelector(".edited")) event.preventDefault();
  });
}
