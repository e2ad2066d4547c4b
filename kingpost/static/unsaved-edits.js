// Typing that the server has not acknowledged. It outlasts a reload, where the browser allows storage.
//
// Each entry has a key of its own, for its field and the page that it was typed on, and goes only when the server has
// that very edit. So any page can send any entry, and none can remove what another has yet to send.

export class UnsavedEdits {
  #prefix;
  #unstored = new Map();

  constructor(name) {
    this.#prefix = `kingpost-unsaved:${name}:`;
  }

  #key({ work, part, page }) {
    return `${this.#prefix}${work}:${part}:${page}`;
  }

  // Whether all of it would survive leaving the page.
  get isDurable() {
    return this.#unstored.size === 0;
  }

  put(entry) {
    const key = this.#key(entry);
    try {
      localStorage.setItem(key, JSON.stringify(entry));
      this.#unstored.delete(key);
    } catch {
      this.#unstored.set(key, entry);
    }
  }

  // Oldest first.
  entries() {
    const found = new Map();
    try {
      for (const key of Object.keys(localStorage)) {
        if (key.startsWith(this.#prefix)) found.set(key, JSON.parse(localStorage.getItem(key)));
      }
    } catch {}
    return [...new Map([...found, ...this.#unstored]).values()].filter(Boolean).sort((a, b) => a.at - b.at);
  }

  remove(entry) {
    const key = this.#key(entry);
    const kept = this.entries().find((other) => this.#key(other) === key);
    if (!kept || kept.at > entry.at || (kept.at === entry.at && kept.confirmed && !entry.confirmed)) return;
    this.#unstored.delete(key);
    try {
      localStorage.removeItem(key);
    } catch {}
  }
}

export function addOrigin(body, { part, at, page, base, confirmed }) {
  body.set(`at-${part}`, at);
  body.set(`page-${part}`, page);
  body.set(`base-${part}`, base);
  if (confirmed) body.set(`confirmed-${part}`, "yes");
}

// Returns the server's reply with its status, which is 0 where there was no answer.
export async function post(url, work, entries, more = {}) {
  const cookie = document.cookie.match(/(?:^|; )kingpost_csrf=([^;]+)/)?.[1];
  const token = cookie ?? document.querySelector("[name=csrfmiddlewaretoken]").value;
  const body = new URLSearchParams({ csrfmiddlewaretoken: token, work, notes: "yes", ...more });
  for (const entry of entries) {
    body.set(`part-${entry.part}`, entry.text);
    addOrigin(body, entry);
  }
  try {
    const options = { body, keepalive: true, headers: { "HX-Request": "true" }, signal: AbortSignal.timeout(10000) };
    const response = await fetch(url, { method: "POST", ...options });
    const reply = response.ok || response.status === 409 ? await response.json() : {};
    return { ...reply, status: response.status };
  } catch {
    return { status: 0 };
  }
}

// Sends each problem's entries, the oldest for each part. `onReply` gets the reply and the entries that it answers.
// The problems go side by side, so that one request which hangs holds up no other.
export async function send(store, entries, onReply) {
  const problems = new Map();
  for (const entry of entries) {
    const batch = problems.get(entry.work) ?? [];
    if (!batch.some(({ part }) => part === entry.part)) problems.set(entry.work, [...batch, entry]);
  }
  const sendBatch = async ([work, batch]) => {
    const reply = await post(batch[0].url, work, batch);
    if (reply.status === 200 || reply.kept) for (const entry of batch) store.remove(entry);
    onReply?.(reply, batch);
    return reply;
  };
  return Promise.all([...problems].map(sendBatch));
}

// What to tell the student of the first reply that failed, if any did.
export function failureMessage(replies) {
  const failed = replies.find(({ status, kept }) => status !== 200 && !kept);
  if (!failed) return "";
  if (failed.status === 0) return "Not saved: no connection. Keep this page open";
  if ([401, 403].includes(failed.status)) return "Not saved: sign in again from another tab";
  return failed.refusal ?? "Not saved: trying again";
}
