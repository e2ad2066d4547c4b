for (const input of document.querySelectorAll("input.word")) input.spellcheck = true;
