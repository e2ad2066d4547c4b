// Holds back files that are too large or too many, so that nobody waits for an upload that will be refused.
// An input states its limits in data-max-bytes (of each file), data-max-files and data-max-request.

// What a request holds besides the files' contents, with room to spare.
const FORM_BYTES = 2000;
const HEADER_BYTES = 250;

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

// Rounded up, so that a size just over a limit does not read as within it.
const megabytes = (bytes) => `${(Math.ceil(bytes / 1e5) / 10).toLocaleString("en")} MB`;

function fault(input) {
  const files = [...input.files];
  const { maxBytes, maxFiles, maxRequest, advice } = input.dataset;
  if (files.length > Number(maxFiles)) return `That is ${files.length} files, and the limit is ${maxFiles}. ${advice}`;
  const large = files.find((file) => file.size > Number(maxBytes));
  if (large) return `${large.name} is ${megabytes(large.size)}, and the limit is ${megabytes(maxBytes)}. ${advice}`;
  const request = FORM_BYTES + sum(files.map((file) => file.size + HEADER_BYTES + new Blob([file.name]).size));
  if (request > Number(maxRequest)) return `That is ${megabytes(request)} to send, and the limit is ${megabytes(maxRequest)}. ${advice}`;
  return "";
}

// Shows the fault at the input, in place of what was said of an earlier choice. Returns whether there is none.
function check(input) {
  const textContent = fault(input);
  const id = `${input.id}_error`;
  const described = (input.getAttribute("aria-describedby") ?? "").split(" ").filter((one) => one && one !== id);
  document.getElementById(id)?.remove();
  if (textContent) {
    input.before(Object.assign(document.createElement("p"), { id, className: "errorlist", textContent }));
    input.previousElementSibling.setAttribute("role", "alert");
    described.push(id);
  }
  input.setAttribute("aria-invalid", Boolean(textContent));
  input.setAttribute("aria-describedby", described.join(" "));
  return !textContent;
}

for (const input of document.querySelectorAll("[data-max-bytes], [data-max-request]")) {
  input.addEventListener("change", () => check(input));
  input.form.addEventListener("submit", (event) => {
    if (check(input)) return;
    event.preventDefault();
    input.focus();
  });
}
