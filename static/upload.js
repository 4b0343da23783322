// Refuses a file that is too large before a slow line has to carry it.
"use strict";
document.getElementById("file").addEventListener("change", ({ target }) => {
  const tooLarge = target.files.length && target.files[0].size > Number(target.dataset.mostBytes);
  const message = tooLarge ? target.dataset.tooLarge : "";
  target.setCustomValidity(message);
  document.getElementById("e-file").textContent = message;
});
