// A classic script, because a module could not say why modules failed to load.

{
  const status = /** @type {HTMLElement} */ (document.getElementById("start-up"));
  const explanation = /** @type {HTMLDialogElement} */ (document.getElementById("explanation"));
  document.getElementById("explain")?.addEventListener("click", () => explanation.showModal());
  document.getElementById("close-explanation")?.addEventListener("click", () => explanation.close());

  /** @param {string} text */
  const fail = (text) => {
    status.className = "notice";
    status.hidden = false;
    status.textContent = text;
  };
  if (location.protocol === "file:") {
    fail(
      "This page was opened from a file, where browsers do not load WebAssembly. " +
        "Run “make run” in its folder, or serve the folder with any static web server.",
    );
  } else {
    import("./main.js")
      .then((main) => main.start())
      .catch((error) =>
        fail(
          `The WebAssembly engine did not load (${error.message}). Reload to try again. ` +
            "It needs a browser from 2024 or later and, in a checkout, “make run” to build it.",
        ),
      );
  }
}
