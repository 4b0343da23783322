// Refuses what is too large before a slow line has to carry it.
"use strict";
for (const control of document.querySelectorAll("[data-most-bytes]")) {
  control.addEventListener("input", () => {
    const { size } = new Blob(control.files || [control.value]);
    const message = size > Number(control.dataset.mostBytes) ? control.dataset.tooLarge : "";
    control.setCustomValidity(message);
    document.getElementById(`e-${control.id}`).textContent = message;
  });
}
