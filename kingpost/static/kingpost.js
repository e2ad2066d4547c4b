// Every page works without this. It adds confirmations, and says when a request has failed.

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
  if (event.defaultPrevented) return;
  // The second click of a double click would send the form again.
  const form = event.target;
  const button = event.submitter?.value;
  if (button === form.sentBy && event.timeStamp - (form.sentAt ?? -Infinity) < 700) event.preventDefault();
  else Object.assign(form, { sentAt: event.timeStamp, sentBy: button });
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
      const next = signedOut ? "You are signed out. Sign in from another tab" : detail.xhr.status === 429 ? "Wait a minute" : "Check your connection";
      warn(document.getElementById("refusal"), `These answers may not have arrived. ${next}, then send them again.`);
    } else if (detail.xhr.status === 413) {
      warn(document.getElementById("messages"), "That was too large to send, so nothing was saved.");
    } else if (!detail.elt.getAttribute("hx-trigger")?.startsWith("every")) {
      warn(document.getElementById("messages"), "That did not go through. Reload the page and try again.");
    }
  });
}
