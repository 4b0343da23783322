// Keeps the result in step with the form. Without this file, everything works as a plain form post.
"use strict";
{
  const TYPING_PAUSE_MS = 450;
  const byId = (id) => document.getElementById(id);
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const form = byId("inputs"), result = byId("result"), failure = byId("failure");
  let timer, lastSent, insist = false;

  const typed = () => new URLSearchParams(new FormData(form)).toString();

  function refresh(force) {
    clearTimeout(timer);
    if (!force && typed() === lastSent) return;
    lastSent = typed();
    htmx.trigger(form, "refresh");
  }

  // Messages

  function nearest(prefix, path) {
    while (path && !byId(prefix + path)) path = path.replace(/\.?[^.]*$/, "");
    return path && byId(prefix + path);
  }

  function unfold(element) {
    for (let fold = element.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  }

  function placeMessages() {
    all(".error", form).forEach((place) => (place.textContent = ""));
    all("[aria-invalid]", form).forEach((control) => control.removeAttribute("aria-invalid"));
    all(".assumed", form).forEach((note) => note.remove());
    for (const problem of all("#problems li")) {
      const place = nearest("e-", problem.dataset.path);
      if (!place || (!insist && "unanswered" in problem.dataset)) continue;
      const control = byId("f" + place.id.slice(1));
      if (!insist && control === document.activeElement && control.dataset.suggest) continue; // half typed
      place.textContent = `${place.textContent} ${problem.lastElementChild.textContent}`.trim();
      if (control.matches("input, select")) control.setAttribute("aria-invalid", "true");
      unfold(place);
    }
    for (const { dataset, textContent } of all("#notes li")) {
      const place = nearest("e-", dataset.path);
      if (place) place.after(Object.assign(document.createElement("p"), { className: "help assumed", textContent }));
    }
  }

  // Editing

  form.addEventListener("input", ({ target }) => {
    if ("adds" in target.dataset) return;
    clearTimeout(timer);
    timer = setTimeout(refresh, TYPING_PAUSE_MS);
    if (target.dataset.suggest) suggest(target);
    if (target.matches('.load [name$=".start"], .load [name$=".end"]')) {
      // The row's hints told of the times it came with.
      target.closest("details").firstElementChild.textContent = "When, and more";
      target.closest(".load").querySelector('[name$=".hours_per_day"]').placeholder = "";
    }
  });

  form.addEventListener("focusout", ({ target }) => {
    // Later, so that a message appearing cannot move a button from under the tap that left the field.
    if (target.dataset.suggest) setTimeout(() => form.matches(".htmx-request") || placeMessages(), TYPING_PAUSE_MS);
  });

  function suggest(control) {
    clearTimeout(control.timer);
    control.timer = setTimeout(async () => {
      const asked = control.value;
      const reply = await fetch(`${control.dataset.suggest}?q=${encodeURIComponent(asked)}`).catch(() => null);
      const options = reply && reply.ok ? await reply.text() : "";
      if (control.value === asked) control.list.innerHTML = options;
    }, 150);
  }

  form.addEventListener("submit", (event) => {
    const button = event.submitter;
    if (!button) return;
    const [verb, path, value] = button.name === "action" ? button.value.split(":") : [button.id];
    if (!["enter", "calculate", "set"].includes(verb)) return;
    event.preventDefault();
    if (verb === "set") {
      const control = form.elements[path];
      if (control.type === "checkbox") control.checked = value === "true";
      else control.value = [...control].some((choice) => choice.value === value) ? value : ""; // "" is the usual one
    }
    insist = verb === "calculate";
    refresh(true);
    if (insist) result.scrollIntoView();
  });

  // A section that is slow to work out is asked for by opening it.
  result.addEventListener("toggle", ({ target }) => {
    const control = target.dataset.asks && form.elements[target.dataset.asks];
    if (!control || control.checked === target.open) return;
    control.checked = target.open;
    if (target.open) refresh();
  }, true);

  result.addEventListener("click", (event) => {
    const link = event.target.closest("#problems a");
    const control = link && nearest("f-", link.parentElement.dataset.path);
    if (!control) return;
    event.preventDefault();
    unfold(control);
    control.scrollIntoView({ block: "center" });
    control.focus();
  });

  // Requests

  document.addEventListener("htmx:configRequest", ({ detail }) => {
    // Blank fields ask for nothing; leaving them out spares a slow line. Adding a row needs the blank rows.
    if (detail.elt !== form) return;
    detail.formData.delete("action"); // htmx remembers the last button pressed
    for (const [name, value] of [...detail.formData]) if (value === "") detail.formData.delete(name);
  });

  const foldKey = (fold) => fold.dataset.key || (fold.parentElement.closest("[id]") || {}).id;
  let kept;

  document.addEventListener("htmx:beforeSwap", ({ detail }) => {
    if (!detail.shouldSwap) return;
    const sent = detail.requestConfig.formData;
    kept = {
      folds: new Set(all("details[open]", detail.target).map(foldKey)),
      rows: new Set(all(".row input:not([type=hidden])", detail.target).map((control) => control.name)),
      focus: result.contains(document.activeElement) ? all("summary, button, a", result).indexOf(document.activeElement) : -1,
      // Whatever was typed while the reply was on its way.
      edits: all("input:not([type=checkbox], [type=radio]), select", detail.target)
        .filter((control) => sent.has(control.name) && sent.get(control.name) !== control.value)
        .map((control) => [control.name, control.value]),
    };
  });

  document.addEventListener("htmx:afterSwap", ({ target, detail }) => {
    failure.hidden = true;
    all("details", target).forEach((fold) => (fold.open = fold.open || kept.folds.has(foldKey(fold))));
    if (target === result) {
      result.classList.remove("stale");
      placeMessages();
      makeSortable();
      insist = false;
      const refocus = all("summary, button, a", result)[kept.focus];
      if (refocus) refocus.focus({ preventScroll: true });
      byId("spoken").textContent = (byId("answer") || result.firstElementChild).textContent;
      return;
    }
    for (const [name, value] of kept.edits) if (form.elements[name]) form.elements[name].value = value;
    const added = all(".row input:not([type=hidden])", target).find((control) => !kept.rows.has(control.name));
    if (added && !added.value && detail.requestConfig.formData.get("action").startsWith("add:")) added.focus();
    refresh();
  });

  function fail(message) {
    failure.firstElementChild.textContent = `${message} What you typed is still here.`;
    failure.hidden = false;
    result.classList.add("stale");
    lastSent = null;
  }
  for (const name of ["htmx:sendError", "htmx:timeout"]) {
    document.addEventListener(name, () => fail("The answer could not be updated. Check your connection."));
  }
  document.addEventListener("htmx:responseError", ({ detail }) => {
    const reasons = {
      403: "This page has expired, or cookies are off.",
      413: "That is too much to send at once.",
      429: "Too many requests just now. Wait a minute.",
    };
    fail(reasons[detail.xhr.status] || "Something went wrong on our side, so the answer is not up to date.");
  });
  failure.lastElementChild.addEventListener("click", () => refresh(true));

  // Tables

  function makeSortable() {
    for (const heading of all("[data-sortable] th", result)) {
      const button = Object.assign(document.createElement("button"), { type: "button", textContent: heading.textContent });
      heading.textContent = "";
      heading.append(button);
      button.addEventListener("click", () => {
        const body = heading.closest("table").tBodies[0];
        const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
        all("th", heading.parentElement).forEach((other) => other.removeAttribute("aria-sort"));
        heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
        const ordered = [...body.rows].sort((...rows) => {
          const [a, b] = rows.map((row) => row.cells[heading.cellIndex]);
          return direction * (a.dataset.value - b.dataset.value || a.textContent.localeCompare(b.textContent));
        });
        body.append(...ordered);
      });
    }
  }

  makeSortable();
  lastSent = typed();
  // After "Back", a browser restores what was typed but not the answer to it.
  window.addEventListener("pageshow", () => {
    const edited = (control) => control.value !== control.defaultValue || control.checked !== control.defaultChecked;
    const picked = (option) => option.selected !== option.defaultSelected && option.index > 0;
    if (all("input[value]", form).some(edited) || all("select option", form).some(picked)) refresh(true);
  });
  new IntersectionObserver(([seen]) => result.classList.toggle("in-view", seen.isIntersecting), {
    rootMargin: "0px 0px -40% 0px",
  }).observe(result);
}
